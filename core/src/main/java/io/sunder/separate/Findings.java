package io.sunder.separate;

import io.sunder.audio.Filters;
import io.sunder.audio.Journal;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.pipeline.Pipeline;
import java.util.List;
import java.util.Optional;

/** What a separation found out, besides the tracks' samples. */
public final class Findings {
    private final List<Track> tracks;
    private final Optional<Filters> filters;
    private final Optional<Solos> turns;
    private final List<Integer> microphones;
    private final Journal journal;

    Findings(List<Track> tracks, Pipeline.Result result, Journal journal) {
        this.tracks = List.copyOf(tracks);
        this.filters = result.filters();
        this.turns = result.turns();
        this.microphones = result.microphones();
        this.journal = journal;
    }

    /** Returns the tracks: the sources in order, then any further ones that were asked for. */
    public List<Track> tracks() {
        return tracks;
    }

    /** Returns the filters that were given or learnt; none if the sources were modelled without filters. */
    public Optional<Filters> filters() {
        return filters;
    }

    /**
     * Returns who sounds when, under the tracks' names, as the separated sources' levels show it. A source that never sounds
     * is not named, and if none does there is nothing.
     */
    public Optional<Solos> turns() {
        return turns;
    }

    /** Returns for each source, in order, the microphone that hears it best: the one that a mono track is from. */
    public List<Integer> microphones() {
        return microphones;
    }

    /** Returns the settings that were chosen from the data. */
    public List<Journal.Choice> choices() {
        return journal.choices();
    }

    /** Returns the remarks that need no action. */
    public List<String> notes() {
        return journal.notes();
    }

    /** Returns the doubts about the input or the result. */
    public List<String> warnings() {
        return journal.warnings();
    }
}
