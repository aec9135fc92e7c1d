package io.sunder.separate;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.audio.Recording;
import io.sunder.audio.TrackSink;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers the pieces of a recording's tracks in memory. */
final class TrackCollector implements TrackSink {
    private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

    private final int length;
    private final Map<String, Audio> tracks = new LinkedHashMap<>();
    private final Map<String, Integer> filled = new HashMap<>();

    TrackCollector(Recording mixture) {
        if (mixture.frames() > LONGEST_ARRAY) {
            throw new InputException("The mixture's tracks are too long for arrays; separate it into a TrackSink.");
        }
        length = (int) mixture.frames();
    }

    @Override
    public void append(String track, Audio piece) {
        Audio whole = tracks.computeIfAbsent(
                track, name -> Audio.of(piece.sampleRate(), new float[piece.channelCount()][length]));
        int end = filled.merge(track, piece.length(), Integer::sum);
        for (int c = 0; c < piece.channelCount(); c++) {
            System.arraycopy(piece.channel(c), 0, whole.channel(c), end - piece.length(), piece.length());
        }
    }

    Separation result(Findings findings) {
        return new Separation(findings, List.copyOf(tracks.values()));
    }
}
