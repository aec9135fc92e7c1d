package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.diarise.Timeline;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Gives separated pieces the form that was asked for, and notes who sounds when. */
final class Outputs {
    private final Request request;
    private final boolean known;
    private final NearestMicrophones microphones;
    private final TurnDetector detector;

    /** Takes the {@link SourceModel#channelGains} of the channels that the pieces have. */
    Outputs(Request request, Cue cue, Filters gains) {
        this.request = request;
        known = cue.filters().isPresent();
        microphones = new NearestMicrophones(
                gains, request.mono() && !known && cue.solos().isEmpty());
        detector = new TurnDetector(gains.sampleRate());
    }

    Map<Track, Audio> next(Map<Track, Audio> separated) {
        Map<Track, Audio> pieces = request.mono() ? microphones.renumbered(separated) : separated;
        detector.hear(pieces);
        if (!known && !request.residual() && request.dry()) {
            pieces = new LinkedHashMap<>(pieces);
            pieces.remove(Track.RESIDUAL);
        } else if (!known && !request.residual()) {
            pieces = Remainder.shared(pieces);
        }
        return request.mono() ? microphones.mono(pieces) : pieces;
    }

    /** Returns filters under the names that the tracks have. */
    Filters named(Filters filters) {
        return microphones.renumbered(filters);
    }

    /** Returns the sources' turns under the names that the tracks have, if there are any. */
    Optional<Solos> named(List<Timeline> turns) {
        return microphones.renumbered(turns);
    }

    List<Integer> microphones() {
        return microphones.inOrder();
    }

    Optional<Solos> turns() {
        return detector.turns();
    }
}
