package io.sunder.room;

/** Either end of a path through the room: a mouth, a microphone or a head. */
record Transducer(Position place, Directivity directivity) {
    static Transducer omni(Position place) {
        return new Transducer(place, Directivity.OMNI);
    }

    /** Returns this one's gain in the direction of {@code other}. */
    double gainToward(Position other) {
        return directivity.gain(
                other.x() - place.x(), other.y() - place.y(), other.z() - place.z(), place.distanceTo(other));
    }
}
