package io.sunder.cli;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.room.Position;
import io.sunder.room.Room;
import io.sunder.room.Scene;
import io.sunder.room.Trajectory;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import picocli.CommandLine.Option;

/** How the talkers and the rig of a simulated scene move. */
final class MovementOptions {
    private static final double POSTURE_SECONDS = 6;
    private static final double MOVE_SECONDS = 0.5;
    private static final double DEGREES_PER_CM = 2;
    private static final double METRES_PER_SECOND = 0.4;

    @Option(
            names = "--sway",
            paramLabel = "CM",
            description = "Each head moves by this much rms; a seated talker's by about 2.")
    private double sway;

    @Option(
            names = "--lean",
            paramLabel = "CM",
            description = "Each talker takes new postures, up to this far from the seat.")
    private double lean;

    @Option(
            names = "--walk",
            paramLabel = "DEG",
            description = "The first source walks to and fro, this far round the rig to the left.")
    private double walk;

    @Option(names = "--swap", description = "The first two sources trade seats at half time.")
    private boolean swap;

    @Option(names = "--nudge", paramLabel = "DEG", description = "The rig is turned this far to the left at half time.")
    private double nudge;

    void check(int sources) {
        checkRange("--sway", sway, "cm", 0, 20);
        checkRange("--lean", lean, "cm", 0, 50);
        checkRange("--walk", walk, "degrees", -360, 360);
        checkRange("--nudge", nudge, "degrees", -180, 180);
        if (swap && (sources < 2 || walk != 0)) {
            throw new InputException("--swap needs two seated sources; give a second, and leave out --walk.");
        }
    }

    private static void checkRange(String flag, double value, String unit, int least, int most) {
        if (!(value >= least && value <= most)) {
            throw new InputException(
                    flag + " is " + value + "; give it in " + unit + ", from " + least + " to " + most + ".");
        }
    }

    Scene play(Room room, List<String> names, List<Position> seats, List<Audio> sounds, long seed) {
        double seconds = sounds.stream().mapToDouble(Audio::seconds).max().orElseThrow();
        Random random = new Random(seed);
        List<Trajectory> talkers = new ArrayList<>();
        for (int n = 0; n < seats.size(); n++) {
            Position later = seats.get(swap && n < 2 ? 1 - n : n);
            talkers.add(
                    n == 0 && walk != 0
                            ? walking(room.centre(), seats.get(n), seconds)
                            : seated(seats.get(n), later, seconds, random));
        }
        Trajectory rig = Trajectory.at(room.centre());
        rig = nudge == 0 ? rig : rig.moving(seconds / 2, seconds / 2 + MOVE_SECONDS, room.centre(), nudge);
        return room.play(names, talkers, rig, sounds, sway / 100, seed);
    }

    /** Seats change at once, since a straight way between them may lead through the rig. */
    private Trajectory seated(Position first, Position later, double seconds, Random random) {
        Trajectory own = leaning(Trajectory.at(first), first, 0, seconds / 2, random);
        own = later.equals(first) ? own : own.moving(seconds / 2, seconds / 2, later, 0);
        return leaning(own, later, seconds / 2, seconds, random);
    }

    private Trajectory leaning(Trajectory before, Position seat, double from, double to, Random random) {
        Trajectory own = before;
        for (double time = from + random.nextDouble(POSTURE_SECONDS); lean > 0 && time + MOVE_SECONDS < to; ) {
            Position place = seat.toward(random.nextDouble(360), 0, lean / 100 * Math.sqrt(random.nextDouble()));
            own = own.moving(time, time + MOVE_SECONDS, place, DEGREES_PER_CM * lean * random.nextDouble(-1, 1));
            time += MOVE_SECONDS + random.nextDouble(2 * POSTURE_SECONDS);
        }
        return own;
    }

    private Trajectory walking(Position centre, Position start, double seconds) {
        double x = start.x() - centre.x(), y = start.y() - centre.y(), radius = Math.hypot(x, y);
        double halfLap = Math.toRadians(Math.abs(walk)) * radius / METRES_PER_SECOND + MOVE_SECONDS;
        Position axis = Position.of(centre.x(), centre.y(), start.z());
        Trajectory own = Trajectory.at(start);
        for (int step = 1; step * MOVE_SECONDS < seconds; step++) {
            double time = step * MOVE_SECONDS, turned = walk * (1 - Math.cos(Math.PI * time / halfLap)) / 2;
            own = own.moving(
                    time - MOVE_SECONDS, time, axis.toward(Math.toDegrees(Math.atan2(y, x)) + turned, 0, radius), 0);
        }
        return own;
    }
}
