package io.sunder.io;

import io.sunder.audio.InputException;
import io.sunder.io.array.ArrayFormat;
import io.sunder.io.array.Hdf5File;
import io.sunder.io.file.InputFile;
import io.sunder.io.sofa.Direction;
import io.sunder.io.sofa.SofaFile;
import io.sunder.room.Head;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a listener's head, for binaural simulation. */
public final class HeadFiles {
    /** Sets at several distances differ by more than this; a rig's uneven arc does not. */
    private static final double SHELL = 0.8;

    private HeadFiles() {}

    /**
     * Reads head-related impulse responses from a SOFA file. If they were measured at several distances, those within
     * 20% of the farthest are used.
     *
     * @throws InputException if the file is missing, damaged, or not SOFA with impulse responses
     */
    public static Head read(Path file) {
        try (InputFile input = InputFile.open(file)) {
            if (ArrayFormat.of(input).orElse(null) != ArrayFormat.HDF5) {
                throw input.fault("is not a SOFA file; give head-related impulse responses in that format.");
            }
            SofaFile sofa = new SofaFile(input, new Hdf5File(input));
            List<Direction> all = sofa.directions();
            double farthest =
                    all.stream().mapToDouble(Direction::distance).max().orElseThrow();
            int[] positions = IntStream.range(0, all.size())
                    .filter(p -> all.get(p).distance() >= SHELL * farthest)
                    .toArray();
            SofaFile.Responses read = sofa.read(positions);
            try {
                return Head.of(
                        IntStream.of(positions)
                                .mapToDouble(p -> all.get(p).azimuth())
                                .toArray(),
                        IntStream.of(positions)
                                .mapToDouble(p -> all.get(p).elevation())
                                .toArray(),
                        read.responses());
            } catch (InputException e) {
                throw new InputException(file + ": " + e.getMessage(), e);
            }
        }
    }
}
