cdef enum:  # the bits of words.character_classes
    LETTER = 1
    DIGIT = 2
    MARK = 4
    INVISIBLE = 8
    ATTACHED = 16  # an accent or the like, which no morph starts with
