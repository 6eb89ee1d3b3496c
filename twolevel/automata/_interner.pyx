# distutils: language = c++
# cython: boundscheck=False, wraparound=False, cdivision=True
"""Numbers sequences of integers in order of first appearance, for the other kernels.

Sequence `n` is `values[offsets[n]:offsets[n + 1]]`. A slot of the open hash table holds the
32-bit hash above the number plus one, so most misses never touch the sequences.
"""

from libc.string cimport memcmp


cdef class Interner:
    def __cinit__(self):
        self.offsets.push_back(0)
        self.slots.resize(64, 0)

    cdef int number(self, const int* sequence, size_t length) except -1:
        cdef unsigned long long digest = length, slot
        cdef size_t i, start, mask = self.slots.size() - 1
        cdef int found
        for i in range(length):
            digest = (digest + <unsigned int>sequence[i]) * 0x9E3779B97F4A7C15ULL
            digest ^= digest >> 29
        digest = (digest * 0x9E3779B97F4A7C15ULL) >> 32
        i = digest & mask
        while self.slots[i]:
            slot = self.slots[i]
            if slot >> 32 == digest:
                found = <int>(slot & 0xFFFFFFFFULL) - 1
                start = self.offsets[found]
                if self.offsets[found + 1] - start == length and (
                    length == 0 or memcmp(&self.values[start], sequence, length * sizeof(int)) == 0
                ):
                    return found
            i = (i + 1) & mask
        self.slots[i] = digest << 32 | <unsigned long long>(self.count + 1)
        self.hashed += 1
        if <size_t>self.hashed * 2 > mask:
            self.grow()
        return self.append(sequence, length)

    cdef int append(self, const int* sequence, size_t length) except -1:
        """A new number, for a sequence that the caller will find again by itself."""
        self.values.insert(self.values.end(), sequence, sequence + length)
        self.offsets.push_back(self.values.size())
        self.count += 1
        return self.count - 1

    cdef int grow(self) except -1:
        cdef vector[unsigned long long] wider
        cdef unsigned long long slot
        cdef size_t i, mask = self.slots.size() * 4 - 1
        wider.resize(mask + 1, 0)
        for slot in self.slots:
            if slot:
                i = (slot >> 32) & mask
                while wider[i]:
                    i = (i + 1) & mask
                wider[i] = slot
        self.slots.swap(wider)
        return 0
