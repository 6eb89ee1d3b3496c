# A feature is known by a hash of its name, which is taken piece by piece without making the name.

cdef extern from *:
    """
    static const uint32_t MORPHO_START = 0x811C9DC5;
    static inline uint32_t morpho_with_letter(uint32_t state, uint32_t letter) {
        return (state ^ letter) * 0x01000193;
    }
    static inline uint32_t morpho_spelled(uint32_t state, const char* text) {
        while (*text) state = morpho_with_letter(state, *text++);
        return state;
    }
    static inline uint32_t morpho_spelled(uint32_t state, long digit) {
        return morpho_with_letter(state, '0' + digit);
    }
    static inline uint32_t morpho_mix(uint32_t seed, uint32_t value) {
        uint64_t x = ((uint64_t)seed << 32 | value) * 0x9E3779B97F4A7C15ULL;
        uint32_t key = (x ^ x >> 32) * 0xD6E8FEB86659FD93ULL >> 32;
        return key ? key : 1;
    }
    static inline uint32_t morpho_feature_after(uint32_t state) { return morpho_mix(state, 0); }
    template <class First, class... Rest>
    static inline uint32_t morpho_feature_after(uint32_t state, First first, Rest... rest) {
        return morpho_feature_after(morpho_spelled(morpho_with_letter(state, ' '), first), rest...);
    }
    #define morpho_feature(name, ...) morpho_feature_after(morpho_spelled(MORPHO_START, name), __VA_ARGS__)
    """
    const uint32_t START "MORPHO_START"
    uint32_t with_letter "morpho_with_letter"(uint32_t state, uint32_t letter) noexcept nogil
    uint32_t spelled "morpho_spelled"(uint32_t state, const char* text) noexcept nogil
    # Never 0, which marks a free slot.
    uint32_t mix "morpho_mix"(uint32_t seed, uint32_t value) noexcept nogil
    # The key of a name whose further parts, ASCII texts or single digits, follow after spaces.
    uint32_t feature "morpho_feature"(const char* name, ...) noexcept nogil
    uint32_t feature_after "morpho_feature_after"(uint32_t state, ...) noexcept nogil


cdef inline const char* truth(bint value) noexcept:
    return <const char*>b"True" if value else <const char*>b"False"


cdef inline uint32_t ended(uint32_t state) noexcept nogil:
    return mix(state, 0)


cdef inline uint32_t with_text(uint32_t state, str text, Py_ssize_t start, Py_ssize_t end) noexcept:
    cdef Py_ssize_t index
    for index in range(start, end):
        state = with_letter(state, <Py_UCS4>text[index])
    return state


cdef inline uint32_t followed(uint32_t state, str text) noexcept:
    """By a space and this text."""
    return with_text(with_letter(state, c" "), text, 0, len(text))


cdef inline uint32_t hashed_part(str text, Py_ssize_t start, Py_ssize_t end) noexcept:
    return ended(with_text(START, text, start, end))


cdef uint32_t hashed(str text) except 0:
    return hashed_part(text, 0, len(text))
