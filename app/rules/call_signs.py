"""Comparing call signs and agencies, without regard to case or spaces."""


def call_sign_key(call_sign: str) -> str:
    return "".join(call_sign.casefold().split())


def with_agency(call_sign: str, agency: str | None) -> str:
    return f"{call_sign} ({agency})" if agency else call_sign


def same_agency(one: str | None, other: str | None) -> bool:
    return call_sign_key(one or "") == call_sign_key(other or "")
