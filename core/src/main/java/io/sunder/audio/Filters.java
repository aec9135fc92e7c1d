package io.sunder.audio;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A room as its impulse responses: one from each named source to each microphone. */
public final class Filters {
    private final List<String> names;
    private final List<Audio> responses;
    private final int lead;

    private Filters(List<String> names, List<Audio> responses, int lead) {
        this.names = names;
        this.responses = responses;
        this.lead = lead;
    }

    /**
     * Gathers one response per source, each with a channel per microphone. Shorter ones are padded with zeros.
     *
     * @throws InputException if names repeat, the responses disagree in rate or channels, or one is silent, not
     *     finite, or beyond the limits
     */
    public static Filters of(List<String> names, List<Audio> responses) {
        if (names.size() != responses.size()) {
            throw new InputException(
                    names.size() + " names were given for " + responses.size() + " filters; give one for each.");
        }
        Limits.checkSourceCount(names.size());
        Set<String> seen = new HashSet<>();
        int length = 0;
        for (int n = 0; n < names.size(); n++) {
            if (!seen.add(names.get(n))) {
                throw new InputException("Two filters are named '" + names.get(n) + "'; rename one.");
            }
            Limits.checkFilter(names.get(n), responses.get(n));
            checkAgreement(names.get(n), responses.get(n), names.get(0), responses.get(0));
            checkTaps(names.get(n), responses.get(n));
            length = Math.max(length, responses.get(n).length());
        }
        Audio[] padded = new Audio[responses.size()];
        for (int n = 0; n < padded.length; n++) {
            float[][] taps = responses.get(n).channels();
            for (int m = 0; m < taps.length; m++) {
                taps[m] = Arrays.copyOf(taps[m], length);
            }
            padded[n] = Audio.of(responses.get(n).sampleRate(), taps);
        }
        return new Filters(List.copyOf(names), List.of(padded), 0);
    }

    private static void checkAgreement(String name, Audio response, String firstName, Audio first) {
        if (response.channelCount() != first.channelCount()) {
            throw new InputException("Filter '" + name + "' has " + response.channelCount() + " channels but '"
                    + firstName + "' has " + first.channelCount() + "; each needs one channel per microphone.");
        }
        if (response.sampleRate() != first.sampleRate()) {
            throw new InputException("Filter '" + name + "' is sampled at " + response.sampleRate() + " Hz but '"
                    + firstName + "' at " + first.sampleRate() + " Hz; resample them to one rate.");
        }
    }

    private static void checkTaps(String name, Audio response) {
        double energy = 0;
        for (float[] taps : response.channels()) {
            for (float tap : taps) {
                energy += (double) tap * tap;
            }
        }
        if (!Double.isFinite(energy)) {
            throw new InputException("Filter '" + name + "' holds samples that are not finite; export it again.");
        }
        if (energy == 0) {
            throw new InputException("Filter '" + name + "' is silent; measure it again or leave that source out.");
        }
    }

    /** Returns these filters with time zero at tap {@code lead}, as filters estimated from a recording need. */
    public Filters withLead(int lead) {
        if (lead < 0 || lead >= length()) {
            throw new InputException("A lead of " + lead + " taps lies outside filters of " + length()
                    + " taps; give one from 0 to " + (length() - 1) + ".");
        }
        return new Filters(names, responses, lead);
    }

    /** Returns the number of taps before time zero; 0 for measured and simulated rooms. */
    public int lead() {
        return lead;
    }

    /** Returns the sources' names, in order. */
    public List<String> names() {
        return names;
    }

    /** Returns the responses of one source, a channel per microphone. */
    public Audio response(int source) {
        return responses.get(source);
    }

    /** Returns the response from one source to one microphone: the array itself, not a copy. */
    public float[] taps(int microphone, int source) {
        return responses.get(source).channel(microphone);
    }

    /** Returns the number of sources. */
    public int sourceCount() {
        return names.size();
    }

    /** Returns the number of microphones. */
    public int microphoneCount() {
        return responses.get(0).channelCount();
    }

    /** Returns the number of taps in each response. */
    public int length() {
        return responses.get(0).length();
    }

    /** Returns the taps per second. */
    public int sampleRate() {
        return responses.get(0).sampleRate();
    }
}
