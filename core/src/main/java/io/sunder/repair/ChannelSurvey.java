package io.sunder.repair;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.dsp.Clock;
import io.sunder.dsp.Interpolator;
import io.sunder.repair.Probes.Link;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Looks at the channels of a whole recording, decides how each is used, and names those that are odd. */
final class ChannelSurvey {
    private static final int RATE = 4000;
    private static final int SEGMENTS = 48;
    /** Known filters say where to look, and are quick to apply, so they get a segment for this many seconds. */
    private static final double SECONDS_WITH_FILTERS = 5;
    /** Rumble that holds this share of a channel's power is taken out. */
    private static final double RUMBLE = 0.01;
    /** Up to this share it stays, if known filters show that it can be the sources' own. */
    private static final double OWN_RUMBLE = 0.2;
    /** A channel this far below the loudest, 20 dB, is raised: learning takes the microphones' noise as alike. */
    private static final double FAINT = 0.01;

    private final Recording sound;
    private final @Nullable Filters filters;
    private final Listener listener;
    private final List<Integer> candidates;
    private final Stretch stretch;
    private final double[][] copies;
    private ChannelLevels levels;

    /** Surveys the {@code candidates} among the channels, over a stretch in which all of them run. */
    ChannelSurvey(
            Recording sound, List<Integer> candidates, Stretch stretch, @Nullable Filters filters, Listener listener) {
        this.sound = sound;
        this.candidates = candidates;
        this.stretch = stretch;
        this.filters = filters;
        this.listener = listener;
        copies = new double[sound.channelCount()][sound.channelCount()];
        levels = new ChannelLevels(sound, stretch, SEGMENTS);
    }

    /**
     * Returns the plan.
     *
     * @param least how many distinct channels there must be
     * @param timing whether to mend delays
     */
    ChannelPlan plan(int least, boolean timing) {
        boolean suspect = distinct(Listener.NONE).size() < candidates.size()
                || candidates.stream().anyMatch(levels::isSteady);
        if (suspect && stretch.length() > SEGMENTS * Probes.SECONDS * sound.sampleRate()) {
            // A channel may have its say once in an hour.
            levels = new ChannelLevels(sound, stretch, Long.MAX_VALUE);
        }
        // Known filters may allow silence or a copy, which each block then weighs.
        List<Integer> distinct = distinct(filters == null ? listener : Listener.NONE);
        if (least == 2
                && distinct.size() == 2
                && levels.redundancy.areNearlyAlike(distinct.get(0), distinct.get(1))
                && NearlyMono.holds(sound, distinct.get(0), distinct.get(1))) {
            throw noSpatialCue("The mixture is mono but for faint noise, such as a codec's");
        }
        Probes probes = distinct.size() < 2 || stretch.length() < sound.sampleRate() / 2 ? null : probes(distinct);
        Map<Integer, Link> links = probes == null ? Map.of() : links(probes, distinct);
        List<Integer> used = new ArrayList<>(filters == null ? distinct : candidates);
        for (int m : distinct) {
            if (!links.containsKey(m)
                    && levels.isSteady(m)
                    && !distinct.stream().allMatch(levels::isSteady)) {
                listener.warn(
                        "Channel " + (m + 1) + " holds only steady noise, so it was left out; check that microphone.");
                used.remove(Integer.valueOf(m));
            }
        }
        if (probes != null && links.size() == distinct.size()) {
            double[] delays = links.values().stream().mapToDouble(Link::delay).toArray();
            GainRiding.find(probes, delays).ifPresent(i -> {
                listener.warn("Channel " + (distinct.get(i) + 1)
                        + " has a gain that keeps changing, as after a compressor or a noise"
                        + " suppressor, so it was left out; record it unprocessed.");
                used.remove(distinct.get(i));
            });
        }
        refuseTooFew(used.size(), least);
        return new ChannelPlan(mend(used, links, timing), copies, hasRumble(distinct));
    }

    private List<Integer> distinct(Listener told) {
        List<Integer> distinct = new ArrayList<>();
        for (int m : candidates) {
            boolean silent = levels.redundancy.isSilent(m);
            copies[m] = silent ? new double[copies.length] : levels.redundancy.weights(m, distinct);
            OptionalInt original = levels.redundancy.original(m, distinct);
            if (silent) {
                told.warn(Redundancy.silence(m));
            } else if (original.isPresent()) {
                told.warn(Redundancy.copy(m, original.getAsInt()));
            } else if (isCopy(m)) {
                told.note("Channel " + (m + 1) + " is a mix of other channels, so it was left out.");
            } else {
                distinct.add(m);
            }
        }
        return distinct;
    }

    private boolean isCopy(int channel) {
        return Arrays.stream(copies[channel]).anyMatch(weight -> weight != 0);
    }

    private void refuseTooFew(int count, int least) {
        if (count == 0) {
            throw new InputException("The mixture is silent; give a recording in which the sources sound.");
        }
        if (count < least) {
            throw noSpatialCue(
                    candidates.stream().anyMatch(this::isCopy)
                            ? "The mixture's channels are identical but for their level"
                            : "Only one of the mixture's channels holds sound");
        }
    }

    private static InputException noSpatialCue(String cause) {
        return new InputException(
                cause
                        + ", so there is no spatial cue to separate its sources by; give a recording from two or more microphones.");
    }

    private Probes probes(List<Integer> channels) {
        int rate = Math.min(RATE, sound.sampleRate());
        Interpolator reader = Interpolator.rough(
                sound, rate, channels.stream().mapToInt(m -> m).toArray());
        return new Probes(
                start -> reader.read(Clock.SAME, start, (int) (Probes.SECONDS * rate)),
                rate,
                (double) stretch.from() / sound.sampleRate(),
                (double) stretch.to() / sound.sampleRate(),
                filters == null
                        ? SEGMENTS
                        : (int) Math.max(2, Math.min(SEGMENTS, sound.seconds() / SECONDS_WITH_FILTERS)));
    }

    /** Returns how each channel stands to one of them, directly or by way of others; none for those that share no sound. */
    private Map<Integer, Link> links(Probes probes, List<Integer> channels) {
        Map<Integer, Link> links = new TreeMap<>();
        List<Integer> reached = new ArrayList<>(List.of(
                channels.stream().min(Comparator.comparing(levels::isSteady)).orElseThrow()));
        links.put(reached.get(0), Link.PLAIN);
        for (int i = 0; i < reached.size(); i++) {
            int from = reached.get(i);
            Link known = links.getOrDefault(from, Link.PLAIN);
            for (int m : channels.stream().filter(m -> !links.containsKey(m)).toList()) {
                int a = channels.indexOf(from), b = channels.indexOf(m);
                Optional<Link> link = filters == null
                        ? probes.link(a, b)
                        : probes.beyond(a, b, filters, new int[] {from, m}, false)
                                .or(() -> probes.link(a, b).map(any -> Link.PLAIN));
                if (link.isPresent()) {
                    links.put(m, link.get().after(known));
                    reached.add(m);
                }
            }
        }
        return links;
    }

    private List<ChannelPlan.Used> mend(List<Integer> used, Map<Integer, Link> links, boolean timing) {
        double usualDelay =
                usual(links.values().stream().mapToDouble(Link::delay).toArray());
        boolean usualSign = usual(links.values().stream()
                        .mapToDouble(link -> link.inverted() ? 1 : 0)
                        .toArray())
                == 1;
        Link usual = new Link(usualDelay, usualSign);
        double[] delays = used.stream()
                .mapToDouble(m -> timing ? (links.getOrDefault(m, usual).delay() - usualDelay) * sound.sampleRate() : 0)
                .toArray();
        long latest = Math.round(Arrays.stream(delays).max().orElse(0));
        double loudest =
                used.stream().mapToDouble(levels.redundancy::energy).max().orElse(0);
        List<ChannelPlan.Used> plan = new ArrayList<>();
        for (int i = 0; i < delays.length; i++) {
            int m = used.get(i);
            double gain = 1, share = levels.redundancy.energy(m) / loudest;
            if (filters == null && share < FAINT) {
                gain = 1 / Math.sqrt(share);
                note(m, "is %.0f dB fainter than the loudest", -10 * Math.log10(share));
            }
            if (links.getOrDefault(m, usual).inverted() != usualSign) {
                gain = -gain;
                note(m, "has the opposite polarity to " + (filters == null ? "the rest" : "its filters"));
            }
            if (delays[i] != 0) {
                note(
                        m,
                        "comes %.2f ms " + (delays[i] > 0 ? "later" : "earlier") + " than "
                                + (filters == null ? "the rest" : "its filters say"),
                        1e3 * Math.abs(delays[i]) / sound.sampleRate());
            }
            long whole = Math.round(delays[i]);
            plan.add(new ChannelPlan.Used(
                    m, (float) gain, (int) (latest - whole), filters == null ? 0 : delays[i] - whole));
        }
        return plan;
    }

    private void note(int channel, String fault, Object... values) {
        listener.note("Channel " + (channel + 1) + " " + String.format(Locale.ROOT, fault, values)
                + "; this was allowed for, and the tracks keep it.");
    }

    /** Returns the value that lies nearest to all others; of several such, the first. */
    static double usual(double[] values) {
        return Arrays.stream(values)
                .boxed()
                .min(Comparator.comparingLong(value -> Math.round(1e9
                        * Arrays.stream(values)
                                .map(other -> Math.abs(other - value))
                                .sum())))
                .orElse(0.0);
    }

    private boolean hasRumble(List<Integer> channels) {
        List<String> rumbling = channels.stream()
                .filter(m -> levels.rumble(m) > RUMBLE)
                .map(m -> Integer.toString(m + 1))
                .toList();
        if (rumbling.isEmpty()
                || (filters != null
                        && channels.stream().allMatch(m -> levels.rumble(m) < OWN_RUMBLE)
                        && levels.rumbleAtSources(filters) < OWN_RUMBLE)) {
            return false;
        }
        listener.note("Rumble under 25 Hz, in channel" + (rumbling.size() > 1 ? "s " : " ")
                + String.join(", ", rumbling) + ", was kept out of the separation.");
        return true;
    }
}
