"""Read a TOML or JSON file into plain data, with its decimals kept exact."""

import json
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from model.errors import InputError, located


def read_data(path: Path) -> dict[str, Any]:
    with located(file=str(path)):
        try:
            text = path.read_text(encoding="utf-8-sig")
        except (OSError, UnicodeError) as error:
            raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
        try:
            if text.lstrip().startswith("{"):
                return dict(json.loads(text, parse_float=Decimal))
            return tomllib.loads(text, parse_float=Decimal)
        except (ValueError, RecursionError) as error:
            raise InputError(f"is neither TOML nor JSON: {error}") from None
