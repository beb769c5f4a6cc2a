"""Describes fields of TS 38.331 as pycrate has them, for the schema's test.

Each argument is a type's name and a path in it, joined by dots. Each gets one
line: whether the field is optional, and its kind. A path that ends in `*` gets
the names of its fields, and one that ends in `**` those of all beneath it.
"""

import importlib
import sys
from typing import Any


def names_beneath(field: Any) -> set[str]:
    if field.TYPE == "SEQUENCE OF":
        return names_beneath(field._cont)
    if field.TYPE not in ("SEQUENCE", "CHOICE"):
        return set()
    return set(field._cont).union(*map(names_beneath, field._cont.values()))


def describe(path: str, types: Any) -> str:
    name, *steps = path.split(".")
    field = getattr(types, name)
    optional = False
    for step in steps:
        if step == "*":
            return " ".join(field._cont)
        if step == "**":
            return " ".join(names_beneath(field))
        if step == "item":
            field = field._cont
        elif step in field._cont:
            is_extension = step in (field._ext or [])
            field = field._cont[step]
            optional = is_extension or bool(field._opt)
        else:
            return "absent"
    kind = str(field.TYPE)
    if kind == "ENUMERATED":
        values = [value for value in field._cont if not value.startswith("spare")]
        kind = " ".join(value.removesuffix("-v1700") for value in values)
    elif kind == "BIT STRING":
        kind = f"{field._const_sz.ub} bits"
    return f"{'optional' if optional else 'always'} {kind}"


if __name__ == "__main__":
    definitions = importlib.import_module("pycrate_asn1dir.RRCNR").NR_RRC_Definitions
    for argument in sys.argv[1:]:
        print(describe(argument, definitions))
