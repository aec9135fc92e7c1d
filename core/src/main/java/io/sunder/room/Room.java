package io.sunder.room;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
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
        Renderer renderer = renderer(sampleRate, check(sampleRate, names, sources), false);
        try (Workers workers = Workers.of(threads)) {
            List<Audio> responses =
                    walls(renderer, sources, new Job(workers, listener)).responses();
            listener.progress(1);
            return Filters.of(names, responses);
        }
    }

    /**
     * Plays a mono sound from each named place, by talkers whose heads move; a seed repeats the movement. The scene's
     * filters are those of the places themselves.
     *
     * @param sway how far a head strays, in metres root mean square; a seated talker's is about 0.02
     * @throws InputException as {@link #filters} and {@link Scene#of} do, or if a head could reach a wall or microphone
     */
    public Scene play(List<String> names, List<Position> places, List<Audio> sounds, double sway, long seed) {
        return play(names, places.stream().map(Trajectory::at).toList(), Trajectory.at(centre()), sounds, sway, seed);
    }

    /**
     * Does the same for talkers who lean, turn, walk or change seats, and a rig that is moved. The scene's filters are
     * those of the start.
     *
     * @param rig the trajectory of a point that the microphones are fixed to, such as {@link #centre()}
     * @throws InputException also if a trajectory leaves the room, or a dummy head is to move
     */
    public Scene play(
            List<String> names, List<Trajectory> talkers, Trajectory rig, List<Audio> sounds, double sway, long seed) {
        int rate = sounds.isEmpty() ? 0 : sounds.get(0).sampleRate();
        Scene.check(names, rate, sounds);
        List<Position> places = talkers.stream().map(own -> own.places().get(0)).toList();
        if (sway == 0 && rig.rests() && talkers.stream().allMatch(Trajectory::rests)) {
            return Scene.of(filters(rate, names, places), sounds);
        }
        double farthest = Math.max(check(rate, names, places), checkMoves(names, talkers, rig, sway));
        Renderer renderer = renderer(rate, farthest + 2 * Sway.FARTHEST * sway, true);
        try (Workers workers = Workers.of(threads)) {
            Job job = new Job(workers, listener);
            Absorption.Walls walls = walls(renderer, places, job.stage(0, 0.1));
            Random random = new Random(seed);
            return Scene.of(Filters.of(names, walls.responses()), sounds, (n, length) -> {
                float[][] image = new float[renderer.channels()][length];
                Sway head = new Sway(sway, random);
                DoubleFunction<float[][]> responses = seconds -> {
                    Pose pose = head.about(talkers.get(n).poseAt(seconds), seconds);
                    return renderer.along(rig, seconds).response(mouth(pose.place(), pose.turn()), walls.loss());
                };
                Job own = job.stage(0.1, 1).stage((double) n / places.size(), (n + 1.0) / places.size());
                Sway.play(sounds.get(n).channel(0), rate, responses, image, own);
                return image;
            });
        }
    }

    /**
     * Returns steady noise from all directions that falls with frequency, like ventilation, as the microphones hear it;
     * a seed repeats it. Its level is arbitrary: see {@link Scene#withNoise(Audio, double)}.
     */
    public Audio diffuseNoise(int sampleRate, int length, long seed) {
        return Audio.of(sampleRate, DiffuseNoise.of(listeners.transducers, ears(sampleRate), sampleRate, length, seed));
    }

    private Ears ears(int sampleRate) {
        return listeners.head == null ? Ears.MICROPHONE : Ears.of(listeners.head, sampleRate);
    }

    private Renderer renderer(int sampleRate, double farthest, boolean thin) {
        double rt60 = acoustics.rt60;
        double reach = rt60 == 0 ? 0 : farthest + Shoebox.SPEED_OF_SOUND * rt60;
        if (box.imagesWithin(reach) > MAX_IMAGES) {
            throw new InputException("An RT60 of " + rt60 + " s in so small a room needs over " + (long) MAX_IMAGES
                    + " reflections; shorten it or enlarge the room.");
        }
        Ears ears = ears(sampleRate);
        double travel = Math.max(reach, farthest) / Shoebox.SPEED_OF_SOUND * sampleRate;
        int taps = (int) travel + ears.taps() + Arrivals.SINC_REACH;
        List<ThinnedImages.Cell> thinned = thin ? ThinnedImages.of(box, acoustics.jitter, reach) : null;
        return new Renderer(box, acoustics.jitter, listeners.transducers, ears, sampleRate, taps, reach, thinned);
    }

    private Absorption.Walls walls(Renderer renderer, List<Position> sources, Job job) {
        List<Transducer> mouths =
                sources.stream().map(source -> mouth(source, 0)).toList();
        if (acoustics.rt60 == 0) {
            return new Absorption.Walls(0, renderer.responses(mouths, 0, job));
        }
        // The number of renderings is not known, so each takes half of the progress that is left.
        Job[] left = {job};
        return Absorption.fit(acoustics.rt60, loss -> {
            List<Audio> responses = renderer.responses(mouths, loss, left[0]);
            left[0] = left[0].stage(0.5, 1);
            return responses;
        });
    }

    /** Returns a bound on the longest direct path. */
    private double checkMoves(List<String> names, List<Trajectory> talkers, Trajectory rig, double sway) {
        if (!(sway >= 0)) {
            throw new InputException("The sway is " + sway + "; give it in metres, 0 or more.");
        }
        if (listeners.head != null && !rig.rests()) {
            throw new InputException("A dummy head cannot move; use microphones, or leave it in place.");
        }
        double carried = 0, farthest = 0;
        for (Position stop : rig.places()) {
            checkInside("The rig", stop);
            carried = Math.max(carried, stop.distanceTo(rig.places().get(0)));
        }
        for (int n = 0; n < talkers.size(); n++) {
            for (Position place : talkers.get(n).places()) {
                checkInside("Source '" + names.get(n) + "'", place);
                var distances =
                        microphones().stream().mapToDouble(place::distanceTo).summaryStatistics();
                if (Math.min(distances.getMin(), box.clearance(place)) <= Sway.FARTHEST * sway) {
                    throw new InputException("Source '" + names.get(n) + "' would sway into a wall or microphone; move"
                            + " it away, or give a smaller sway, such as 0.02 m.");
                }
                farthest = Math.max(farthest, distances.getMax());
            }
        }
        return farthest + carried;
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

    private Transducer mouth(Position source, double turn) {
        return new Transducer(
                source, Directivity.of(acoustics.sourceDirectivity, source.azimuthOf(centre()) + turn, 0));
    }
}
