"""Judges what `python --compare` has made of each file, by Python's own parser and tokenizer."""

import ast
import io
import sys
import tokenize
import warnings
from collections import Counter


def read_field() -> bytes | None:
    length = sys.stdin.buffer.readline()
    return sys.stdin.buffer.read(int(length)) if length else None


def dump(text: str) -> str | None:
    try:
        return ast.dump(ast.parse(text.removeprefix("\ufeff")))
    except (SyntaxError, ValueError, RecursionError):
        return None


def comments(text: str) -> list[str]:
    tokens = tokenize.generate_tokens(io.StringIO(text.removeprefix("\ufeff"), newline=None).readline)
    return [token.string for token in tokens if token.type == tokenize.COMMENT]


def outcomes(source: bytes, verdict: str, printed: str, formatted: str, simplified: str) -> list[str]:
    """What holds of one file. Those that start with FAIL are faults."""
    try:
        text = source.decode()
    except UnicodeDecodeError:
        return ["not UTF-8, and refused" if verdict == "refused" else "FAIL: not UTF-8, but accepted"]
    tree = dump(text)
    if tree is None:
        return ["refused by both" if verdict == "refused" else "refused only by Python"]
    if verdict == "refused":
        return ["FAIL: accepted only by Python"]
    remarks = comments(text)
    checks = {
        "printed with the same tree": dump(printed) == tree,
        "printed alike with CRLF, a byte-order mark, a form feed or no last line end": "saving" not in verdict,
        "formatted with the same tree": dump(formatted) == tree,
        "formatted with the same comments": comments(formatted) == remarks,
        "formatted in one pass": "settling" not in verdict,
        "reprinted exactly": "reprinting" not in verdict,
        "simplified to valid Python": "simplifying" not in verdict and (simplified == text or dump(simplified) is not None),
    }
    changed = ["changed by --simplify"] if simplified != text else []
    return ["accepted by both", *(name if holds else f"FAIL: not {name}" for name, holds in checks.items()), *changed]


def main() -> int:
    warnings.simplefilter("ignore")
    counts: Counter[str] = Counter()
    while (name := read_field()) is not None:
        source = read_field() or b""
        verdict, printed, formatted, simplified = ((read_field() or b"").decode() for _ in range(4))
        for outcome in outcomes(source, verdict, printed, formatted, simplified):
            counts[outcome] += 1
            if outcome.startswith("FAIL") or outcome == "refused only by Python":
                print(f"{name.decode()}: {outcome}", printed if verdict == "refused" else "", flush=True)
    for outcome, count in counts.items():
        print(f"{count:6} {outcome}")
    return int(not counts or any(outcome.startswith("FAIL") for outcome in counts))


sys.exit(main())
