"""`typing.NamedTuple` for a quick start.

Importing `typing` would be a fifth of a calculator line's time. `collections.namedtuple` compiles a function for each
class, which would be another tenth.
"""

from operator import itemgetter

TYPE_CHECKING = False

if TYPE_CHECKING:
    from typing import NamedTuple as NamedTuple
else:

    class _RecordType(type):
        def __new__(cls, name, bases, namespace):
            fields = tuple(namespace.get("__annotations__", ()))
            defaults = {field: namespace[field] for field in fields if field in namespace}
            getters = {field: property(itemgetter(index)) for index, field in enumerate(fields)}
            layout = {"__slots__": (), "_fields": fields, "_field_defaults": defaults, "_last": (*defaults.values(),)}
            return super().__new__(cls, name, bases, namespace | getters | layout)

    class NamedTuple(tuple, metaclass=_RecordType):
        """Subclasses must live in modules with `from __future__ import annotations`."""

        def __new__(cls, *values, **named):
            if missing := len(cls._fields) - len(values):
                if not named and 0 < missing <= len(cls._last):
                    return tuple.__new__(cls, values + cls._last[-missing:])
                rest = cls._fields[len(values) :]
                values += tuple(named.pop(field) if field in named else cls._field_defaults[field] for field in rest)
            if named or missing < 0:
                raise TypeError(f"{cls.__name__} has the fields {cls._fields}")
            return tuple.__new__(cls, values)

        @classmethod
        def _make(cls, values):
            return cls(*values)

        def _replace(self, **changes):
            changed = tuple.__new__(type(self), map(changes.pop, self._fields, self))
            if changes:
                raise TypeError(f"{type(self).__name__} has no field {next(iter(changes))}")
            return changed

        def _asdict(self):
            return dict(zip(self._fields, self, strict=True))

        def __getnewargs__(self):
            return tuple(self)

        def __repr__(self):
            return f"{type(self).__name__}({', '.join(f'{key}={value!r}' for key, value in self._asdict().items())})"
