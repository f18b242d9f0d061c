"""Numbers as bits, and bits as the letters of a link. Frozen."""

import hashlib
from collections.abc import Sequence
from itertools import pairwise

ALPHABET = "0123456789bcdfghjklmnopqrstvwxyz"  # five bits each, and too few vowels to spell words
CHECKSUM_LETTERS = 4


class Damaged(ValueError):
    pass


def checksum(text: str) -> str:
    digest = hashlib.sha256(text.encode()).digest()
    return "".join(ALPHABET[byte % len(ALPHABET)] for byte in digest[:CHECKSUM_LETTERS])


def fixed(number: int, bits: int) -> str:
    return f"{number:0{bits}b}"


def exp_golomb(number: int, order: int) -> str:
    digits = f"{number + (1 << order):b}"
    return "0" * (len(digits) - order - 1) + digits


def _zigzag(number: int) -> int:
    return 2 * number if number >= 0 else -2 * number - 1


def signed(number: int, order: int) -> str:
    return exp_golomb(_zigzag(number), order)


def steps(points: Sequence[tuple[int, int]], order_bits: int) -> str:
    """The order that codes the steps between these points shortest, and then the steps."""
    zigzags = [_zigzag(b[axis] - a[axis]) for a, b in pairwise(points) for axis in (0, 1)]

    def length(order: int) -> int:
        return sum(2 * (zigzag + (1 << order)).bit_length() - order - 1 for zigzag in zigzags)

    order = min(range(1 << order_bits), key=length)
    return fixed(order, order_bits) + "".join(exp_golomb(zigzag, order) for zigzag in zigzags)


def sealed(version: str, bits: str) -> str:
    """The version, the bits as letters, and a checksum of both."""
    bits += "0" * (-len(bits) % 5)
    text = version + "".join(ALPHABET[int(bits[i : i + 5], 2)] for i in range(0, len(bits), 5))
    return text + checksum(text)


class BitReader:
    def __init__(self, version: str, text: str) -> None:
        letters = text[1:] if text.startswith(version) else ""
        end = next((i for i, letter in enumerate(letters) if letter not in ALPHABET), None)
        self.bits, self.at = "".join(fixed(ALPHABET.index(c), 5) for c in letters[:end]), 0

    def fixed(self, count: int, low: float = 0, high: float = float("inf")) -> int:
        digits, self.at = self.bits[self.at : self.at + count], self.at + count
        if len(digits) < count or not low <= int(digits, 2) <= high:
            raise Damaged
        return int(digits, 2)

    def exp_golomb(self, order: int) -> int:
        if (first_one := self.bits.find("1", self.at)) < 0:
            raise Damaged
        zeros, self.at = first_one - self.at, first_one
        return self.fixed(zeros + order + 1) - (1 << order)

    def signed(self, order: int) -> int:
        zigzag = self.exp_golomb(order)
        return zigzag >> 1 ^ -(zigzag & 1)
