"""Work that is done once: for an object, or for a study."""

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar

_Given = TypeVar("_Given")
_Made = TypeVar("_Made")

if TYPE_CHECKING:
    from functools import cached_property as cached_property
else:

    class cached_property:
        """That of `functools`, without the lock which Python 3.11 takes at each first use."""

        def __init__(self, function: Callable[[Any], Any]) -> None:
            self.function, self.__doc__ = function, function.__doc__

        def __get__(self, instance: Any, owner: Any = None) -> Any:
            if instance is None:
                return self
            value = instance.__dict__[self.function.__name__] = self.function(instance)
            return value


def kept(function: Callable[[_Given], _Made]) -> Callable[[_Given], _Made]:
    """Keep the answer for as long as the argument is the very same frozen object.

    A search judges one study many times, and a study is too large to hash at each call.

    >>> as_list, key = kept(list), (1, 2)
    >>> as_list(key) is as_list(key), as_list((3,))
    (True, [3])
    """
    last: tuple[_Given, _Made] | None = None

    @wraps(function)
    def remembering(given: _Given) -> _Made:
        nonlocal last
        if (known := last) is None or known[0] is not given:
            known = last = given, function(given)
        return known[1]

    return remembering
