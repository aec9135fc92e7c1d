package io.sunder.lab.train;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.room.Position;
import io.sunder.room.Rigs;
import io.sunder.room.Room;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Random simulated rooms with a rig in each, made when they are first asked for. */
final class Rooms {
    static final int PLACES = 6;

    private static final int RATE = 16_000;
    private static final List<String> RIGS = List.of(
            "pair:20",
            "pair:100",
            "ortf",
            "ring4:30",
            "pair:50",
            "pair:5",
            "xy",
            "pair:15",
            "pair:70",
            "ring3:60",
            "pair:35",
            "ring4:8",
            "ms",
            "pair:100",
            "pair:8",
            "ring6:15",
            "pair:25");

    private final long seed;
    private final Map<Integer, Filters> made = new HashMap<>();

    Rooms(long seed) {
        this.seed = seed;
    }

    /** Returns a stream of its own for each seed and index. */
    static Random random(long seed, long index) {
        return new Random(new SplittableRandom(seed * 1_000_003 + index).nextLong());
    }

    Filters get(int index) {
        return made.computeIfAbsent(index, this::make);
    }

    private Filters make(int index) {
        Random random = random(seed, -1L - index);
        while (true) {
            try {
                return make(RIGS.get(index % RIGS.size()), random);
            } catch (InputException noSuchWalls) {
                // Some rooms cannot have the reverberation time that was drawn; another draw will.
            }
        }
    }

    private static Filters make(String rig, Random random) {
        double rt60 = random.nextDouble() < 0.06 ? 0 : random.nextDouble(0.1, random.nextBoolean() ? 0.4 : 0.7);
        double side = 4.4 + 3 * rt60;
        Room room = Room.shoebox(side + random.nextDouble(3), side + random.nextDouble(2), random.nextDouble(2.5, 3.6))
                .withRt60(rt60)
                .withJitter(0.08, random.nextLong())
                .withSourceDirectivity(random.nextDouble(0.4))
                .withThreads(1);
        Position centre = room.centre();
        List<Position> places = IntStream.range(0, PLACES)
                .mapToObj(n -> centre.toward(
                        -85 + 170 * (n + random.nextDouble(0.8)) / PLACES,
                        random.nextDouble(-10, 20),
                        random.nextDouble(0.7, 2)))
                .toList();
        List<String> names = IntStream.range(0, PLACES).mapToObj(n -> "s" + n).toList();
        return room.withRig(Rigs.named(rig, centre, places)).filters(RATE, names, places);
    }
}
