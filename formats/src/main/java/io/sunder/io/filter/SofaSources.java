package io.sunder.io.filter;

import io.sunder.audio.Listener;
import io.sunder.io.file.FileNames;
import io.sunder.io.file.InputFile;
import io.sunder.io.sofa.Direction;
import io.sunder.io.sofa.SofaFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes sources of the positions that are picked from a SOFA file. */
public final class SofaSources {
    /** A measurement further than this from the angle asked for is another place altogether. */
    private static final double MAX_DEGREES = 15;

    private static final double SAME_DEGREES = 0.05;

    private SofaSources() {}

    public static List<Source> read(InputFile file, SofaFile sofa, Picks picks, Listener listener) {
        List<Direction> wanted = picks.directions();
        int[] positions = wanted.isEmpty()
                ? picks.positionsAmong(
                        sofa.positionCount(), file, "FilterReader.withPositions or FilterReader.withAngle")
                : nearest(file, sofa.directions(), wanted, listener);
        SofaFile.Responses read = sofa.read(positions);
        List<Source> sources = new ArrayList<>();
        for (int n = 0; n < positions.length; n++) {
            String place = wanted.isEmpty()
                    ? String.valueOf(positions[n] + 1)
                    : wanted.get(n).label();
            String name = FileNames.stemOf(file.path()) + (sofa.positionCount() == 1 ? "" : "-" + place);
            sources.add(new Source(file.path(), name, read.responses().get(n), read.lead()));
        }
        return sources;
    }

    private static int[] nearest(InputFile file, List<Direction> measured, List<Direction> wanted, Listener listener) {
        int[] positions = new int[wanted.size()];
        for (int n = 0; n < positions.length; n++) {
            Direction asked = wanted.get(n);
            int position = IntStream.range(0, measured.size())
                    .boxed()
                    .min(Comparator.comparingDouble(p -> measured.get(p).degreesFrom(asked)))
                    .orElseThrow();
            Direction found = measured.get(position);
            String nearest = "position " + (position + 1) + " at " + found.angles();
            if (found.degreesFrom(asked) > MAX_DEGREES) {
                throw file.fault("has nothing near " + asked.angles() + ": the nearest is " + nearest
                        + ". Give an angle that was measured.");
            }
            checkSingle(file, measured, found);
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
    private static void checkSingle(InputFile file, List<Direction> measured, Direction found) {
        List<Integer> inLine = IntStream.range(0, measured.size())
                .filter(p -> measured.get(p).degreesFrom(found) < SAME_DEGREES)
                .boxed()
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
