package io.sunder.repair;

import java.util.Arrays;
import java.util.Collection;

/** The samples of a recording from {@code from} up to {@code to}. */
public record Stretch(long from, long to) {
    /** Returns what several stretches have in common. */
    public static Stretch common(Collection<Stretch> stretches) {
        return stretches.stream().reduce(Stretch::within).orElseThrow();
    }

    public long length() {
        return to - from;
    }

    /** Returns the part of this that lies within {@code bounds}, which may be empty. */
    public Stretch within(Stretch bounds) {
        long start = Math.min(bounds.to, Math.max(from, bounds.from));
        return new Stretch(start, Math.max(start, Math.min(to, bounds.to)));
    }

    public Stretch later(long samples) {
        return new Stretch(from + samples, to + samples);
    }

    /** Silences what lies outside this, in samples that begin at {@code start}. */
    public void isolate(float[] samples, long start) {
        Stretch kept = later(-start).within(new Stretch(0, samples.length));
        Arrays.fill(samples, 0, (int) kept.from, 0);
        Arrays.fill(samples, (int) kept.to, samples.length, 0);
    }
}
