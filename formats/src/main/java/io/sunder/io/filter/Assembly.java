package io.sunder.io.filter;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.dsp.Resampler;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Joins sources from any files into one room: the mixture's channels and rate, one time zero, distinct names. */
public final class Assembly {
    private Assembly() {}

    public static Filters join(List<Source> sources, Target target, Listener listener) {
        List<String> names = distinctNames(sources);
        List<Filters> singles = new ArrayList<>();
        Set<Integer> otherRates = new HashSet<>();
        int lead = 0;
        for (Source source : sources) {
            Filters single = checked(source, target.heard(source));
            if (target.isKnown() && single.sampleRate() != target.sampleRate()) {
                if (otherRates.add(single.sampleRate())) {
                    reportResampling(source, target.sampleRate(), listener);
                }
                single = Resampler.resample(single, target.sampleRate());
            }
            singles.add(single);
            lead = Math.max(lead, single.lead());
        }
        List<Audio> responses = new ArrayList<>();
        for (Filters single : singles) {
            float[][] taps = single.response(0).channels();
            int delay = lead - single.lead();
            for (int m = 0; delay > 0 && m < taps.length; m++) {
                taps[m] = Resampler.delay(taps[m], delay, delay + single.length());
            }
            responses.add(Audio.of(single.sampleRate(), taps));
        }
        return Filters.of(names, responses).withLead(lead);
    }

    private static Filters checked(Source source, Audio response) {
        try {
            return Filters.of(List.of(source.name()), List.of(response)).withLead(source.lead());
        } catch (InputException e) {
            throw new InputException(source.file() + ": " + e.getMessage(), e);
        }
    }

    private static void reportResampling(Source source, int rate, Listener listener) {
        int from = source.response().sampleRate();
        String fact =
                "Filters at " + from + " Hz (" + source.file() + ") are resampled to the mixture's " + rate + " Hz";
        if (from > rate) {
            listener.note(fact + ".");
        } else {
            listener.warn(fact + ". They say nothing about sound above " + from / 2 + " Hz; if that matters, measure"
                    + " them at the mixture's rate.");
        }
    }

    /** Files of one name in different folders are told apart by their folders, and failing that by numbers. */
    private static List<String> distinctNames(List<Source> sources) {
        List<String> names = new ArrayList<>();
        for (Source source : sources) {
            Path file = source.file().toAbsolutePath().normalize();
            Path folder = file.getParent() == null ? null : file.getParent().getFileName();
            String name = source.name();
            for (Source other : sources) {
                boolean elsewhere = !file.resolveSibling(".")
                        .equals(other.file().toAbsolutePath().normalize().resolveSibling("."));
                if (folder != null && elsewhere && other.name().equals(source.name())) {
                    name = folder + "-" + source.name();
                }
            }
            String distinct = name;
            for (int number = 2; names.contains(distinct); number++) {
                distinct = name + "-" + number;
            }
            names.add(distinct);
        }
        return names;
    }
}
