package io.sunder.io.filter;

import io.sunder.audio.Listener;
import io.sunder.io.file.InputFile;
import io.sunder.io.sofa.Direction;
import io.sunder.io.sofa.Pose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the positions of a SOFA file that lie at given angles. Sources that sound together are heard by a listener in
 * one pose, and in a room the same angle from another pose is another response, so all come from one pose if they can.
 */
record AngleSearch(InputFile file, List<Direction> measured, List<Pose> poses, List<Direction> wanted) {
    /** A measurement further than this from the angle asked for is another place altogether. */
    private static final double MAX_DEGREES = 15;

    private static final double SAME_DEGREES = 0.05;

    int[] positions(Listener listener) {
        List<Integer> all = IntStream.range(0, measured.size()).boxed().toList();
        Map<Pose, List<Integer>> byPose =
                all.stream().collect(Collectors.groupingBy(poses::get, LinkedHashMap::new, Collectors.toList()));
        if (byPose.size() == 1 || byPose.values().stream().allMatch(this::isTurntable)) {
            return among(all, all, listener);
        }
        double least = byPose.values().stream().mapToDouble(this::error).min().orElseThrow();
        if (least == Double.POSITIVE_INFINITY) {
            int[] positions = among(all, all, listener);
            listener.warn(
                    file.path() + " has no pose of the listener with sources at all these angles, so they come"
                            + " from different poses; if they sounded together, pick them by number with FilterReader.withPositions.");
            return positions;
        }
        List<List<Integer>> tied = byPose.values().stream()
                .filter(pose -> error(pose) <= least + SAME_DEGREES)
                .sorted(Comparator.comparingLong(pose -> poses.get(pose.get(0)).turn()))
                .toList();
        int[] positions =
                among(tied.get(0), tied.stream().flatMap(List::stream).sorted().toList(), listener);
        if (tied.size() > 1) {
            listener.note(
                    file.path() + " has these angles in " + tied.size() + " poses of the listener; the one that is"
                            + " turned least is used (FilterReader.withPositions "
                            + Arrays.stream(positions)
                                    .mapToObj(p -> String.valueOf(p + 1))
                                    .collect(Collectors.joining(","))
                            + ").");
        }
        return positions;
    }

    /** Before one loudspeaker, or one upright arc of them, turning the listener stands for moving the source. */
    private boolean isTurntable(List<Integer> pose) {
        List<Direction> sources = pose.stream().map(measured::get).toList();
        Direction lowest = sources.stream()
                .min(Comparator.comparingDouble(source -> Math.abs(source.elevation())))
                .orElseThrow();
        boolean arc = sources.stream().anyMatch(source -> Math.abs(source.elevation() - lowest.elevation()) > 1);
        return sources.stream()
                .allMatch(source -> arc
                        ? Math.abs(Math.sin(Math.toRadians(source.azimuth() - lowest.azimuth())))
                                        * Math.cos(Math.toRadians(source.elevation()))
                                < 0.01
                        : source.degreesFrom(lowest) < SAME_DEGREES);
    }

    /** Returns the root of the summed squares of the degrees by which a pose misses; infinity if it cannot serve. */
    private double error(List<Integer> pose) {
        List<Integer> taken = new ArrayList<>();
        double sum = 0;
        for (Direction asked : wanted) {
            int position = nearest(pose, asked);
            double degrees = measured.get(position).degreesFrom(asked);
            if (degrees > MAX_DEGREES || taken.contains(position)) {
                return Double.POSITIVE_INFINITY;
            }
            taken.add(position);
            sum += degrees * degrees;
        }
        return Math.sqrt(sum);
    }

    private int nearest(List<Integer> candidates, Direction asked) {
        return candidates.stream()
                .min(Comparator.comparingDouble(p -> measured.get(p).degreesFrom(asked)))
                .orElseThrow();
    }

    /** Picks from {@code candidates}, unless {@code rivals} have a direction at several distances. */
    private int[] among(List<Integer> candidates, List<Integer> rivals, Listener listener) {
        int[] positions = new int[wanted.size()];
        for (int n = 0; n < positions.length; n++) {
            Direction asked = wanted.get(n);
            int position = nearest(candidates, asked);
            Direction found = measured.get(position);
            String nearest = "position " + (position + 1) + " at " + found.angles();
            if (found.degreesFrom(asked) > MAX_DEGREES) {
                throw file.fault("has nothing near " + asked.angles() + ": the nearest is " + nearest
                        + ". Give an angle that was measured.");
            }
            checkSingle(rivals, found);
            if (IntStream.of(positions).limit(n).anyMatch(earlier -> earlier == position)) {
                throw file.fault("has only " + nearest + " for two of the angles; give angles further apart.");
            }
            if (found.degreesFrom(asked) > SAME_DEGREES) {
                listener.note(file.path() + " has no measurement at " + asked.angles() + "; " + nearest + " is used.");
            }
            positions[n] = position;
        }
        return positions;
    }

    /** Measurements that repeat one place, as at a pole or at 0 and 360 degrees, count as one. */
    private void checkSingle(List<Integer> rivals, Direction found) {
        List<Integer> inLine = rivals.stream()
                .filter(p -> measured.get(p).degreesFrom(found) < SAME_DEGREES)
                .toList();
        if (inLine.stream().anyMatch(p -> !measured.get(p).metres().equals(found.metres()))) {
            throw file.fault("has several positions at " + found.angles() + ": "
                    + inLine.stream()
                            .limit(12)
                            .map(p -> (p + 1) + " at " + measured.get(p).metres())
                            .collect(Collectors.joining(", "))
                    + ". Pick by number with FilterReader.withPositions.");
        }
    }
}
