package io.sunder.room;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A simulated shoebox room with microphones or a head in it. Sound arrives after exactly its distance over 343 m/s,
 * with a gain of 1 at 1 m. Instances are immutable, and threads may share them.
 *
 * <pre>{@code
 * Room room = Room.shoebox(5, 4, 3).withRt60(0.3);
 * Filters filters = room.filters(16_000, List.of("left", "right"), room.arc(2, 1.2));
 * Audio mixture = Scene.of(filters, voices).mixture();
 * }</pre>
 */
public final class Room {
    private static final double MAX_RT60 = 10;
    private static final double MAX_SIDE = 500;
    private static final double MAX_IMAGES = 2e8;
    private static final double MAX_JITTER = 0.25;
    private static final double NEAREST_SOURCE = 0.01;

    /** One head, or a microphone at each place. */
    private record Listeners(
            List<Transducer> transducers, @Nullable Head head) {
        static Listeners omni(List<Position> places, @Nullable Head head) {
            return new Listeners(places.stream().map(Transducer::omni).toList(), head);
        }

        List<Position> places() {
            return transducers.stream().map(Transducer::place).toList();
        }
    }

    private record Acoustics(double rt60, Jitter jitter, double sourceDirectivity) {}

    private final Shoebox box;
    private final Acoustics acoustics;
    private final Listeners listeners;
    private final int threads;
    private final Listener listener;

    private Room(Shoebox box, Acoustics acoustics, Listeners listeners, int threads, Listener listener) {
        this.box = box;
        this.acoustics = acoustics;
        this.listeners = listeners;
        this.threads = threads;
        this.listener = listener;
    }

    /**
     * Returns an anechoic room of these sides in metres, along x, y and z. Two microphones, left then right, stand near
     * its middle and 20 cm apart.
     */
    public static Room shoebox(double length, double width, double height) {
        if (!(Math.min(length, Math.min(width, height)) >= 0.5
                && Math.max(length, Math.max(width, height)) <= MAX_SIDE)) {
            throw new InputException("The room measures " + length + " x " + width + " x " + height
                    + "; give each side in metres, from 0.5 to " + (int) MAX_SIDE + ".");
        }
        // Off the planes of symmetry, where reflections would coincide.
        Position middle = Position.of(0.46 * length, 0.48 * width, Math.min(1.5, 0.47 * height));
        Listeners pair = Listeners.omni(List.of(middle.toward(90, 0, 0.1), middle.toward(-90, 0, 0.1)), null);
        int threads = Runtime.getRuntime().availableProcessors();
        return new Room(
                new Shoebox(length, width, height), new Acoustics(0, Jitter.NONE, 0), pair, threads, Listener.NONE);
    }

    /** Sets the reverberation time as {@link Reverberation} measures it, averaged over the responses; 0 is anechoic. */
    public Room withRt60(double seconds) {
        if (!(seconds >= 0 && seconds <= MAX_RT60)) {
            throw new InputException(
                    "The RT60 is " + seconds + "; give it in seconds, from 0 to " + (int) MAX_RT60 + ".");
        }
        return with(new Acoustics(seconds, acoustics.jitter, acoustics.sourceDirectivity));
    }

    /**
     * Moves every image source at random by up to {@code metres} along each axis; a seed repeats it. A perfect box rings
     * with rising chirps that real rooms lack, and 0.08 m removes them.
     */
    public Room withJitter(double metres, long seed) {
        if (!(metres >= 0 && metres <= MAX_JITTER)) {
            throw new InputException("The jitter is " + metres + "; give it in metres, from 0 to " + MAX_JITTER + ".");
        }
        return with(new Acoustics(acoustics.rt60, new Jitter(metres, seed), acoustics.sourceDirectivity));
    }

    /**
     * Makes the sources directional, each facing {@link #centre()}.
     *
     * @param directivity 0 is omnidirectional, about 0.3 a talker, and 0.5 a cardioid
     */
    public Room withSourceDirectivity(double directivity) {
        Directivity.check(directivity);
        return with(new Acoustics(acoustics.rt60, acoustics.jitter, directivity));
    }

    private Room with(Acoustics changed) {
        return new Room(box, changed, listeners, threads, listener);
    }

    /** Replaces the listeners by an omnidirectional microphone at each position. */
    public Room withMicrophones(List<Position> microphones) {
        return withRig(microphones.stream().map(Microphone::omni).toList());
    }

    /** Replaces the listeners by these microphones, which may be directional. */
    public Room withRig(List<Microphone> microphones) {
        if (microphones.isEmpty()) {
            throw new InputException("The room has no microphones; give at least one.");
        }
        for (int m = 0; m < microphones.size(); m++) {
            checkInside("Microphone " + (m + 1), microphones.get(m).position());
        }
        List<Transducer> rig = microphones.stream().map(Microphone::transducer).toList();
        return new Room(box, acoustics, new Listeners(rig, null), threads, listener);
    }

    /** Replaces the listeners by a head that faces along x and shapes every reflection by its direction. */
    public Room withHead(Head head, Position centre) {
        checkInside("The head", centre);
        return new Room(box, acoustics, Listeners.omni(List.of(centre), head), threads, listener);
    }

    /** Uses this many threads rather than one per processor. The responses do not depend on it. */
    public Room withThreads(int threads) {
        return new Room(box, acoustics, listeners, Workers.checked(threads), listener);
    }

    /** Reports progress to {@code listener}, which may cancel. */
    public Room withListener(Listener listener) {
        return new Room(box, acoustics, listeners, threads, listener);
    }

    /** Returns the microphones' positions, or the head's centre alone. */
    public List<Position> microphones() {
        return listeners.places();
    }

    /** Returns the mean of {@link #microphones()}. */
    public Position centre() {
        List<Position> places = listeners.places();
        return Position.of(
                places.stream().mapToDouble(Position::x).sum() / places.size(),
                places.stream().mapToDouble(Position::y).sum() / places.size(),
                places.stream().mapToDouble(Position::z).sum() / places.size());
    }

    /** Returns {@code count} places from left to right on the half circle ahead of {@link #centre()}. */
    public List<Position> arc(int count, double distance) {
        return IntStream.range(0, count)
                .mapToObj(n -> centre().toward(90 - 180 * (n + 0.5) / count, 0, distance))
                .toList();
    }

    /**
     * Returns the impulse responses from each named source, with every reflection that arrives within RT60.
     *
     * @throws InputException if a source is outside the room or on a microphone, or no walls give the RT60 to 10%
     */
    public Filters filters(int sampleRate, List<String> names, List<Position> sources) {
        double rt60 = acoustics.rt60;
        double farthest = check(sampleRate, names, sources);
        double reach = rt60 == 0 ? 0 : farthest + Shoebox.SPEED_OF_SOUND * rt60;
        if (box.imagesWithin(reach) > MAX_IMAGES) {
            throw new InputException("An RT60 of " + rt60 + " s in so small a room needs over " + (long) MAX_IMAGES
                    + " reflections; shorten it or enlarge the room.");
        }
        Ears ears = listeners.head == null ? Ears.MICROPHONE : Ears.of(listeners.head, sampleRate);
        double travel = Math.max(reach, farthest) / Shoebox.SPEED_OF_SOUND * sampleRate;
        int length = (int) travel + ears.taps() + Arrivals.SINC_REACH;
        try (Workers workers = Workers.of(threads)) {
            Rendering rendering = new Rendering(sources, ears, sampleRate, length, reach, new Job(workers, listener));
            List<Audio> responses = rt60 == 0 ? rendering.at(0) : checked(Absorption.fit(rt60, rendering::at));
            listener.progress(1);
            return Filters.of(names, responses);
        }
    }

    /** Returns the longest direct path. */
    private double check(int sampleRate, List<String> names, List<Position> sources) {
        // Stand-ins fail now on whatever the finished filters would: names, counts and rate.
        float[][] pulses = new float[listeners.places().size()][];
        Arrays.fill(pulses, new float[] {1});
        Filters.of(
                names,
                sources.stream().map(source -> Audio.of(sampleRate, pulses)).toList());
        double farthest = 0;
        for (int n = 0; n < sources.size(); n++) {
            checkInside("Source '" + names.get(n) + "'", sources.get(n));
            for (Position place : listeners.places()) {
                if (place.distanceTo(sources.get(n)) < NEAREST_SOURCE) {
                    throw new InputException("Source '" + names.get(n) + "' is on the microphone at " + place
                            + "; move it at least 1 cm away.");
                }
                farthest = Math.max(farthest, place.distanceTo(sources.get(n)));
            }
        }
        return farthest;
    }

    private void checkInside(String what, Position place) {
        if (!box.contains(place)) {
            throw new InputException(what + " at " + place + " is not inside the room of " + box.length() + " x "
                    + box.width() + " x " + box.height() + " m; move it or enlarge the room.");
        }
    }

    private List<Audio> checked(List<Audio> responses) {
        double rt60 = acoustics.rt60;
        double measured = Absorption.measure(responses);
        if (Math.abs(measured - rt60) > 0.1 * rt60) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "No walls give this room an RT60 of %s s (the nearest is %.3f s), as too few reflections arrive in"
                            + " that time; lengthen it, shrink the room, or give 0 for none.",
                    rt60,
                    measured));
        }
        return responses;
    }

    private Transducer facingCentre(Position source) {
        Position centre = centre();
        double azimuth = Math.toDegrees(Math.atan2(centre.y() - source.y(), centre.x() - source.x()));
        return new Transducer(source, Directivity.of(acoustics.sourceDirectivity, azimuth, 0));
    }

    /** One set of sources, rendered again for each loss that is tried. */
    private final class Rendering {
        private final List<Position> sources;
        private final Ears ears;
        private final int rate;
        private final int length;
        private final double reach;
        private Job left;

        Rendering(List<Position> sources, Ears ears, int rate, int length, double reach, Job job) {
            this.sources = sources;
            this.ears = ears;
            this.rate = rate;
            this.length = length;
            this.reach = reach;
            left = job;
        }

        List<Audio> at(double loss) {
            left.reached(0);
            List<Transducer> places = listeners.transducers;
            float[][][] taps = new float[sources.size()][places.size() * ears.count()][];
            left.workers().forEach(sources.size() * places.size(), (pair, worker) -> {
                int n = pair / places.size();
                int m = pair % places.size();
                Arrivals arrivals = new Arrivals(ears, rate, length);
                Transducer source = facingCentre(sources.get(n));
                box.reflect(source, places.get(m), acoustics.jitter, loss, reach, arrivals);
                float[][] heard = arrivals.withDirectSound(source, places.get(m));
                System.arraycopy(heard, 0, taps[n], m * heard.length, heard.length);
            });
            left = left.stage(0.5, 1);
            List<Audio> responses = new ArrayList<>();
            for (float[][] channels : taps) {
                responses.add(Audio.of(rate, channels));
            }
            return responses;
        }
    }
}
