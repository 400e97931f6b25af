"""One verdict, told so that a reader can check it. The blocks serve HTML and LaTeX alike."""
