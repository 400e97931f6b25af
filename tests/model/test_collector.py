import gc

import pytest

from model.collector import rare_collections


@pytest.mark.parametrize(("own", "inside"), [(700, 5000), (9000, 9000), (0, 0)])
def test_the_callers_setting_is_never_lowered_and_comes_back_after_an_error(own, inside):
    earlier = gc.get_threshold()
    gc.set_threshold(own)
    try:
        with pytest.raises(ZeroDivisionError), rare_collections(5000):
            seen = gc.get_threshold()[0]
            raise ZeroDivisionError
        assert (seen, gc.get_threshold()[0]) == (inside, own)
    finally:
        gc.set_threshold(*earlier)
