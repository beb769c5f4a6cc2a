"""Decodes NR RRC messages from UPER with pycrate.

After the line `ready`, each input line `TYPE HEX` gets one line in reply: the
number of bytes used and the value as JSON, or `error` and the cause.
"""

import importlib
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


def main() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr  # pycrate prints its warnings
    types = importlib.import_module("pycrate_asn1dir.RRCNR").NR_RRC_Definitions
    reader = importlib.import_module("pycrate_core.charpy").Charpy
    print("ready", file=replies, flush=True)
    for request in sys.stdin:
        name, digits = request.split()
        try:
            bits = reader(bytes.fromhex(digits))
            message = getattr(types, name.replace("-", "_"))
            message.from_uper(bits)
            used = len(digits) // 2 - bits.len_bit() // 8
            reply = f"{used} {json.dumps(plain(message.get_val()))}"
        except Exception as cause:  # noqa: BLE001 (bad bits raise many kinds)
            reply = "error " + " ".join(str(cause).split())
        print(reply, file=replies, flush=True)


if __name__ == "__main__":
    main()
