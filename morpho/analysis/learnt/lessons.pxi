# Training by AdaGrad with dropout. A weight comes into being when its first large step is taken.

cdef float LEAST_STEP = 0.01, FIRST_STEP = 0.25
# How much the slots count where whole labels are learnt too.
cdef float BESIDE_WHOLES = 0.4

cdef struct Cell:
    uint32_t part
    float weight, squares

cdef struct Lesson:
    size_t first, count  # its options among the `ends`; it has one if the label is to be found
    int label, right, fold

ctypedef vector[vector[Cell]] Rows


@cython.final
cdef class Trained:
    cdef Rows rows


@cython.final
cdef class Lessons:
    """Examples, each in a fold. Several threads may train on them at once.

    Labels are always learnt slot by slot, and perhaps `as_wholes` too.
    """

    cdef Labels labels
    cdef vector[Lesson] lessons
    cdef vector[uint32_t] features, keys
    cdef vector[size_t] ends
    cdef unordered_map[uint32_t, uint32_t] numbers
    cdef bint as_wholes
    cdef public bint stopped

    def __init__(self, Labels labels not None, bint as_wholes):
        self.labels, self.as_wholes = labels, as_wholes
        self.ends.push_back(0)

    def add(self, list options not None, size_t label, int right, int fold):
        """With one option, learn its label. With several, learn which is `right` for the label."""
        cdef const uint8_t* given
        cdef bytes features
        cdef uint32_t key
        cdef size_t at
        if label >= self.labels.count or not 0 <= right < len(options) or (len(options) == 1 and self.labels.slots.empty()):
            raise ValueError("not a lesson")
        self.lessons.push_back(Lesson(self.ends.size() - 1, len(options), label, right, fold))
        for features in options:
            given = features
            for at in range(<size_t>len(features) // 4):
                key = load32(given + 4 * at)
                if self.numbers.insert(pair[uint32_t, uint32_t](key, self.keys.size())).second:
                    self.keys.push_back(key)
                self.features.push_back(self.numbers[key])
            self.ends.push_back(self.features.size())

    def train(self, int without, int epochs, float rate, float dropout):
        """The weights that all folds but one teach."""
        cdef Student student = Student(self, rate, dropout, without)
        cdef vector[size_t] order
        cdef size_t at, other
        cdef int epoch
        for at in range(self.lessons.size()):
            if self.lessons[at].fold != without:
                order.push_back(at)
        with nogil:
            for epoch in range(epochs):
                for at in range(order.size()):
                    other = student.chance() % (at + 1)
                    order[at], order[other] = order[other], order[at]
                for at in order:
                    if not self.stopped:
                        student.study(self.lessons[at])
        cdef Trained trained = Trained()
        trained.rows.swap(student.rows)
        return trained

    def pack(self, list models not None, float least):
        """The section of their mean, without the weights below `least`."""
        cdef vector[pair[uint32_t, uint32_t]] ranked
        cdef vector[uint32_t] keys, starts = [0], cells, used
        cdef vector[float] sums = vector[float](self.labels.part_count)
        cdef Trained model
        cdef uint32_t number, part
        cdef float weight
        for number in range(self.keys.size()):
            ranked.push_back(pair[uint32_t, uint32_t](self.keys[number], number))
        sort(ranked.begin(), ranked.end())
        for row in ranked:
            used.clear()
            for model in models:
                for cell in model.rows.at(row.second):
                    used.push_back(cell.part)
                    sums[cell.part] += cell.weight
            for part in used:
                weight, sums[part] = max(min(sums[part] / len(models), 100), -100), 0
                if fabsf(weight) >= max(least, 1 / SCALE):
                    cells.push_back(part | <uint32_t><uint16_t><int16_t>lroundf(weight * SCALE) << 16)
            if cells.size() > starts.back():
                keys.push_back(row.first)
                starts.push_back(cells.size())
        keys.insert(keys.begin(), keys.size())
        keys.insert(keys.end(), starts.begin(), starts.end())
        keys.insert(keys.end(), cells.begin(), cells.end())
        return (<const char*>keys.data())[:4 * keys.size()]


@cython.final
cdef class Student:
    cdef Lessons lessons
    cdef Labels labels
    cdef Rows rows
    cdef float rate, dropout
    cdef uint64_t state, stamp
    cdef vector[uint32_t] kept, steep
    cdef vector[size_t] kept_ends
    cdef vector[float] sums, slopes, shares, scores
    cdef vector[uint64_t] stamps

    def __cinit__(self, Lessons lessons, float rate, float dropout, int seed):
        self.lessons, self.labels, self.rate, self.dropout = lessons, lessons.labels, rate, dropout
        self.state = seed
        self.rows.resize(lessons.keys.size())
        self.stamps.resize(self.labels.part_count)
        self.shares.resize(self.labels.count)

    cdef inline uint32_t chance(self) noexcept nogil:
        self.state = self.state * 6364136223846793005ULL + 1442695040888963407ULL
        return self.state >> 32

    cdef int study(self, Lesson lesson) except -1 nogil:
        cdef size_t option, at
        cdef uint32_t threshold = <uint32_t>(self.dropout * 4294967295.0), salt = self.chance()
        self.kept.clear()
        self.kept_ends.assign(1, 0)
        for option in range(lesson.first, lesson.first + lesson.count):
            for at in range(self.lessons.ends[option], self.lessons.ends[option + 1]):
                # A feature is dropped from all the options alike.
                if <uint32_t>mix(salt, self.lessons.features[at]) >= threshold:
                    self.kept.push_back(self.lessons.features[at])
            self.kept_ends.push_back(self.kept.size())
        self.slopes.assign(self.labels.part_count, 0)
        return self.study_label(lesson) if lesson.count == 1 else self.study_choice(lesson)

    cdef int study_label(self, Lesson lesson) except -1 nogil:
        cdef size_t label, at
        cdef float scale = 1 / (1 - self.dropout)
        self.sums.assign(self.labels.part_count, 0)
        cdef float* sums = self.sums.data()
        for feature in self.kept:
            for cell in self.rows[feature]:
                sums[cell.part] += scale * cell.weight
        cdef const vector[size_t]* values = &self.labels.values[lesson.label]
        cdef float weight = BESIDE_WHOLES if self.lessons.as_wholes else 1
        if self.lessons.as_wholes:
            self.labels.shares(sums, self.shares)
            if self.shares[lesson.label] > 0.97:
                return 0
            self.shares[lesson.label] -= 1
            for label in range(self.labels.count):
                if self.shares[label]:
                    for at in range(self.labels.starts[label], self.labels.starts[label + 1]):
                        self.slopes[self.labels.parts[at]] -= self.shares[label]
        for at in range(values.size()):
            self.study_slot(self.labels.further[values[0][0]][at - 1] if at else 0, values[0][at], weight)
        self.steep.clear()
        for at in range(self.slopes.size()):
            if fabsf(self.slopes[at]) >= FIRST_STEP:
                self.steep.push_back(at)
        return self.step(0, 1)

    cdef int study_slot(self, size_t slot, size_t right, float weight) except -1 nogil:
        cdef size_t at
        self.labels.slot_shares(slot, self.sums.data(), self.scores)
        self.scores[right] -= 1
        for at in range(self.scores.size()):
            self.slopes[self.labels.slots[slot][at].first] -= weight * self.scores[at]
            self.slopes[self.labels.slots[slot][at].second] -= weight * self.scores[at]
        return 0

    cdef int study_choice(self, Lesson lesson) except -1 nogil:
        cdef size_t option, at
        cdef float slope, total
        self.steep.clear()
        for at in range(self.labels.starts[lesson.label], self.labels.starts[lesson.label + 1]):
            self.slopes[self.labels.parts[at]] = 1
            self.steep.push_back(self.labels.parts[at])
        self.scores.clear()
        for option in range(lesson.count):
            total = 0
            for at in range(self.kept_ends[option], self.kept_ends[option + 1]):
                for cell in self.rows[self.kept[at]]:
                    total += cell.weight * self.slopes[cell.part]
            self.scores.push_back(total / (1 - self.dropout))
        softmax(self.scores)
        for option in range(lesson.count):
            slope = (option == <size_t>lesson.right) - self.scores[option]
            if fabsf(slope) > 0.02:
                self.step(option, slope)
        return 0

    cdef int step(self, size_t option, float factor) except -1 nogil:
        """Move the weights of an option's features along the slopes."""
        cdef vector[Cell]* row
        cdef Cell* cell
        cdef size_t at, index
        cdef float slope
        cdef const float* slopes = self.slopes.data()
        for at in range(self.kept_ends[option], self.kept_ends[option + 1]):
            row = &self.rows[self.kept[at]]
            self.stamp += 1
            for index in range(row.size()):
                cell = row.data() + index
                slope = factor * slopes[cell.part]
                if fabsf(slope) > LEAST_STEP:
                    self.stamps[cell.part] = self.stamp
                    cell.squares += slope * slope
                    cell.weight += self.rate * slope / sqrtf(cell.squares)
            for part in self.steep:
                slope = factor * slopes[part]
                if self.stamps[part] != self.stamp and fabsf(slope) >= FIRST_STEP:
                    row.push_back(Cell(part, self.rate * slope / sqrtf(1 + slope * slope), 1 + slope * slope))
        return 0
