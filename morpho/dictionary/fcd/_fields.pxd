# What a byte of a record stands for. Each field has a Huffman code of its own.
cdef enum:
    KEPT, FORM_SIZE, FORM_TEXT, LEMMA_CUT, LEMMA_SIZE, LEMMA_TEXT, TAG_COUNT, TAG, USES, FIELDS

cdef enum:
    ESCAPE = 255
    LONGEST_CODE = 12


cdef inline int assign_codes(const unsigned char *lengths, unsigned int *codes) except -1:
    """The canonical code of each of 256 bytes: shorter codes first, then by byte."""
    cdef unsigned int code = 0
    cdef int length, byte
    for length in range(1, LONGEST_CODE + 1):
        code <<= 1
        for byte in range(256):
            if lengths[byte] == length:
                codes[byte] = code
                code += 1
    for byte in range(256):
        if lengths[byte] > LONGEST_CODE or code > 1u << LONGEST_CODE:
            raise ValueError("the Huffman code is impossible")
    return 0
