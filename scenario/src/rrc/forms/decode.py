"""Decodes RRC messages from UPER with pycrate.

The first line is `ready`, or `missing` if there is no pycrate. Then each input
line `TYPE HEX` gets one line in reply: the number of bytes used and the value
as JSON, or `error` and the cause.
"""

import importlib
import importlib.util
import json
import sys
from typing import Any


def plain(value: Any) -> Any:
    """pycrate's value as JSON holds it, with bit strings as 0 and 1."""
    if isinstance(value, dict):
        return {name: plain(inner) for name, inner in value.items()}
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, tuple):
        first, second = value
        if isinstance(first, int):
            return format(first, f"0{second}b")
        return {str(first): plain(second)}
    return value


def definition(name: str) -> Any:
    """The ASN.1 type. Each module takes a while to load, so it waits to be needed."""
    if name.startswith("EUTRA-"):
        types = importlib.import_module("pycrate_asn1dir.RRCLTE").EUTRA_RRC_Definitions
    else:
        types = importlib.import_module("pycrate_asn1dir.RRCNR").NR_RRC_Definitions
    return getattr(types, name.replace("EUTRA-", "").replace("-", "_"))


def main() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr  # pycrate prints its warnings
    if importlib.util.find_spec("pycrate_core") is None:
        print("missing", file=replies, flush=True)
        return
    reader = importlib.import_module("pycrate_core.charpy").Charpy
    print("ready", file=replies, flush=True)
    for request in sys.stdin:
        name, digits = request.split()
        message = definition(name)
        try:
            bits = reader(bytes.fromhex(digits))
            message.from_uper(bits)
            used = len(digits) // 2 - bits.len_bit() // 8
            reply = f"{used} {json.dumps(plain(message.get_val()))}"
        except Exception as cause:  # noqa: BLE001 (bad bits raise many kinds)
            reply = "error " + " ".join(str(cause).split())
        print(reply, file=replies, flush=True)


if __name__ == "__main__":
    main()
