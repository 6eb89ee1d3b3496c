# Named tuples at the cost of plain ones. The cycle collector does not track them, so nothing
# that one holds may lead back to it.

from cpython.ref cimport Py_INCREF, PyTypeObject
from cpython.tuple cimport PyTuple_SET_ITEM


cdef extern from *:
    """
    static inline PyObject* morpho_new_record(PyTypeObject* type, Py_ssize_t size) {
        PyTupleObject* record = PyObject_GC_NewVar(PyTupleObject, type, size);
    #if PY_VERSION_HEX >= 0x030E0000
        if (record) record->ob_hash = -1;
    #endif
        return (PyObject*)record;
    }
    """
    object new_record "morpho_new_record"(PyTypeObject* type, Py_ssize_t size)


cdef enum:
    # Places in a Reading.
    LEMMA = 0
    TAG = 1
    POS = 2
    WEIGHT = 3
    SOURCE = 4
    WORDS = 5
    WRITTEN = 6
    # Places in a Token.
    FORM = 0
    READINGS = 1
    REJECTED = 2
    SCORES = 3
    TRACE = 4
    TOKEN_WORDS = 7


cdef inline object field(record, Py_ssize_t place):
    return (<tuple>record)[place]


cdef inline str text_field(record, Py_ssize_t place):
    return (<tuple>record)[place]


cdef inline void set_field(record, Py_ssize_t place, value) noexcept:
    Py_INCREF(value)
    PyTuple_SET_ITEM(record, place, value)


cdef inline object new_reading(kind, lemma, tag, pos, weight, source, words, written):
    reading = new_record(<PyTypeObject*>kind, 7)
    set_field(reading, LEMMA, lemma)
    set_field(reading, TAG, tag)
    set_field(reading, POS, pos)
    set_field(reading, WEIGHT, weight)
    set_field(reading, SOURCE, source)
    set_field(reading, WORDS, words)
    set_field(reading, WRITTEN, written)
    return reading


cdef inline object new_token(
    kind, form, readings, rejected, scores, trace, within, place, words, start, end
):
    token = new_record(<PyTypeObject*>kind, 10)
    set_field(token, 0, form)
    set_field(token, 1, readings)
    set_field(token, 2, rejected)
    set_field(token, 3, scores)
    set_field(token, 4, trace)
    set_field(token, 5, within)
    set_field(token, 6, place)
    set_field(token, 7, words)
    set_field(token, 8, start)
    set_field(token, 9, end)
    return token
