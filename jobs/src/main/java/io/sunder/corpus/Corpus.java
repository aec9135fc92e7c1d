package io.sunder.corpus;

import java.util.List;

/** The recordings of a Kaldi data folder or a lhotse manifest, and the turns that it gives them; perhaps none. */
public record Corpus(List<Entry> recordings, CorpusLabels labels) {
    /**
     * One recording.
     *
     * @param files as they are written
     * @param channels those to use, counted from 0 across the files; none for all
     */
    public record Entry(int line, String id, List<String> files, List<Integer> channels) {}

    /** Hears what is wrong with single recordings, so that one run can name it all. */
    @FunctionalInterface
    public interface Complaints {
        void add(int line, String id, String problem);
    }
}
