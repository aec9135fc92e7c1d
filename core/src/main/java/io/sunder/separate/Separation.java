package io.sunder.separate;

import io.sunder.audio.Audio;
import io.sunder.audio.InputException;
import io.sunder.audio.Track;
import java.util.List;

/** Separated tracks in memory, each with the mixture's rate and length, sample-aligned with it and at its level. */
public final class Separation {
    private final List<String> names;
    private final List<Audio> tracks;
    private final Findings findings;

    Separation(Findings findings, List<Audio> tracks) {
        this.findings = findings;
        this.names = findings.tracks().stream().map(Track::name).toList();
        this.tracks = List.copyOf(tracks);
    }

    /** Returns the tracks' names: the sources in order, then any further tracks that were asked for. */
    public List<String> names() {
        return names;
    }

    /** Returns the tracks, in the order of {@link #names()}. */
    public List<Audio> tracks() {
        return tracks;
    }

    /** Returns the tracks' kinds, the filters, and what was chosen and said on the way. */
    public Findings findings() {
        return findings;
    }

    /** Returns the track called {@code name}. */
    public Audio track(String name) {
        int index = names.indexOf(name);
        if (index < 0) {
            throw new InputException("No track is named '" + name + "'; use one of " + String.join(", ", names) + ".");
        }
        return tracks.get(index);
    }
}
