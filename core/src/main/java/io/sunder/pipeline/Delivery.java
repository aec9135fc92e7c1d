package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.audio.Track;
import io.sunder.audio.TrackSink;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The last stage: announces the tracks to a sink, and hands it their pieces. */
public final class Delivery implements Consumer<Map<Track, Audio>> {
    private final TrackSink sink;
    private final List<Track> tracks = new ArrayList<>();

    public Delivery(TrackSink sink) {
        this.sink = sink;
    }

    @Override
    public void accept(Map<Track, Audio> pieces) {
        if (tracks.isEmpty()) {
            for (Track track : pieces.keySet()) {
                if (tracks.stream().anyMatch(other -> other.name().equals(track.name()))) {
                    throw new InputException("A source is named '" + track.name() + "', as a layer is; rename it.");
                }
                tracks.add(track);
            }
            tracks.forEach(sink::begin);
        }
        pieces.forEach((track, piece) -> sink.append(track.name(), piece));
    }

    public List<Track> tracks() {
        return tracks;
    }
}
