"""The key automaton of _keys.pxd, for Python."""

from morpho.automaton._bytes cimport searchable, view_span


cdef class Keys:
    """A read-only map from byte strings to numbers; `content` includes its 8 bytes of padding."""

    cdef const uint8_t[::1] content
    cdef Span keys

    def __init__(self, content):
        self.content = content
        self.keys = view_span(self.content)
        self.keys.size -= min(8, self.keys.size)

    def get(self, str key not None):
        """A key's number, or -1."""
        return value_at(self.keys, walk(self.keys, 0, searchable(key)))

    def __iter__(self):
        """Every key in order. Damage raises ValueError."""
        cdef size_t at, index, target
        cdef State state
        pending = [(b"", 0)] if self.keys.size else []
        while pending:
            key, at = pending.pop()
            if at >= self.keys.size:
                raise ValueError("an arc leads outside the automaton")
            if self.keys.data[at] < HEAD:
                pending.append((key + self.keys.data[at:at + 1], at + 1))
                continue
            state = branching_state(self.keys, at)
            if state.end > self.keys.size or not (state.count or self.keys.data[at] & FINAL):
                raise ValueError("a state is malformed")
            if self.keys.data[at] & FINAL:
                yield key
            for index in reversed(range(state.labels, state.labels + state.count)):
                target = arc_target(self.keys, state, index - state.labels)
                if target <= at:
                    raise ValueError("an arc leads backward")
                pending.append((key + self.keys.data[index:index + 1], target))
