"""Lists and dicts that refuse changes, for the JSON columns of a frozen row.

They are real lists and dicts, so they compare, print and serialize as the column's own value does.
"""

from typing import Any, NoReturn


def refuse_change(*_arguments: object, **_keywords: object) -> NoReturn:
    raise TypeError("This is a frozen copy that other threads share. Change the row from `act.picture()`.")


class FrozenList(list[Any]):
    __slots__ = ()
    __setitem__ = __delitem__ = __iadd__ = __imul__ = refuse_change
    append = clear = extend = insert = pop = remove = reverse = sort = refuse_change

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is an ordinary list."""
        return list, (list(self),)


class FrozenDict(dict[str, Any]):
    __slots__ = ()
    __setitem__ = __delitem__ = __ior__ = refuse_change
    clear = pop = popitem = setdefault = update = refuse_change

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is an ordinary dict."""
        return dict, (dict(self),)


def freeze(value: Any) -> Any:
    """Freezes a JSON value at every depth."""
    if type(value) is list:
        return FrozenList(map(freeze, value))
    if type(value) is dict:
        return FrozenDict({key: freeze(each) for key, each in value.items()})
    return value
