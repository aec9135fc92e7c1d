package io.sunder.io.filter;

import io.sunder.audio.Listener;
import io.sunder.io.file.FileNames;
import io.sunder.io.file.InputFile;
import io.sunder.io.sofa.Direction;
import io.sunder.io.sofa.SofaFile;
import java.util.ArrayList;
import java.util.List;

/** Makes sources of the positions that are picked from a SOFA file. */
public final class SofaSources {
    private SofaSources() {}

    public static List<Source> read(InputFile file, SofaFile sofa, Picks picks, Listener listener) {
        List<Direction> wanted = picks.directions();
        int[] positions = wanted.isEmpty()
                ? picks.positionsAmong(
                        sofa.positionCount(), file, "FilterReader.withPositions or FilterReader.withAngle")
                : new AngleSearch(file, sofa.directions(), sofa.poses(), wanted).positions(listener);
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
}
