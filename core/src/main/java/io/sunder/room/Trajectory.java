package io.sunder.room;

import io.sunder.audio.InputException;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a talker or a rig is at each moment, and how it is turned. It rests between its moves. Instances are immutable.
 *
 * <pre>{@code
 * Trajectory walker = Trajectory.at(seat).moving(10, 14, door, 0).moving(20, 24, seat, 0);
 * }</pre>
 */
public final class Trajectory {
    private record Waypoint(double seconds, Pose pose) {}

    private final List<Waypoint> waypoints;

    private Trajectory(List<Waypoint> waypoints) {
        this.waypoints = waypoints;
    }

    /** Returns the trajectory that stays in one place. */
    public static Trajectory at(Position place) {
        return new Trajectory(List.of(new Waypoint(0, new Pose(place, 0))));
    }

    /**
     * Returns this trajectory with one more move, in a straight line from {@code start} to {@code end} seconds.
     *
     * @param turn the degrees by which it then faces to the left: a talker of the rig, and a rig of how it began
     * @throws InputException if the move starts before the last has ended, or ends before it starts
     */
    public Trajectory moving(double start, double end, Position place, double turn) {
        Waypoint last = waypoints.get(waypoints.size() - 1);
        if (!(start >= last.seconds && end >= start && Double.isFinite(end + turn))) {
            throw new InputException("Nothing can move from " + start + " to " + end + " s and turn by " + turn
                    + " degrees; give finite numbers, with the moves in order from " + last.seconds + " s on.");
        }
        List<Waypoint> longer = new ArrayList<>(waypoints);
        longer.add(new Waypoint(start, last.pose));
        longer.add(new Waypoint(end, new Pose(place, turn)));
        return new Trajectory(List.copyOf(longer));
    }

    /** Returns the places where it starts, and where each move starts and ends. */
    List<Position> places() {
        return waypoints.stream().map(point -> point.pose.place()).toList();
    }

    boolean rests() {
        return waypoints.size() == 1;
    }

    Pose poseAt(double seconds) {
        Waypoint from = waypoints.get(0);
        for (Waypoint to : waypoints) {
            if (to.seconds > seconds && to.seconds > from.seconds) {
                return from.pose.toward(to.pose, Math.max(0, seconds - from.seconds) / (to.seconds - from.seconds));
            }
            from = to;
        }
        return from.pose;
    }
}
