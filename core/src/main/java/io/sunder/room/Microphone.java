package io.sunder.room;

import io.sunder.audio.InputException;

/** A simulated microphone: where it stands, and a first-order polar pattern that is the same at all frequencies. */
public final class Microphone {
    private final Transducer transducer;

    private Microphone(Transducer transducer) {
        this.transducer = transducer;
    }

    /** Returns a microphone that hears all directions alike. */
    public static Microphone omni(Position place) {
        return new Microphone(Transducer.omni(place));
    }

    /**
     * Returns a microphone that points {@code azimuth} degrees left of ahead and {@code elevation} up, where its gain is 1.
     *
     * @param directivity 0 is omnidirectional, 0.5 a cardioid and 1 a figure of eight
     * @throws InputException if the directivity is outside that range
     */
    public static Microphone directional(Position place, double directivity, double azimuth, double elevation) {
        return new Microphone(new Transducer(place, Directivity.of(directivity, azimuth, elevation)));
    }

    /** Returns where the microphone stands. */
    public Position position() {
        return transducer.place();
    }

    Transducer transducer() {
        return transducer;
    }
}
