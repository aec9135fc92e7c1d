package io.sunder.repair;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.audio.Recording;
import io.sunder.audio.Solos;
import io.sunder.dsp.Resampler;
import io.sunder.exec.Job;
import io.sunder.linalg.Rows;
import io.sunder.method.Setting;
import io.sunder.method.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A recording as learning and separation want it: on one clock, with only the channels that carry something of their own,
 * in step and of one polarity. It is mended as it is read, and a sound recording comes through unchanged.
 */
public final class Repaired implements Recording {
    public static final Setting<Boolean> KEEP_TIMING = Setting.toggle(
            "keep-timing", "Take files and channels as in step, and do not search for offsets, drift or delays.");

    /** A recorder may miss this many samples at an end and still count as running. */
    private static final int NEGLIGIBLE = 2;
    /** A digital silence must have this many samples to count as not observed. */
    private static final int UNOBSERVED = 64;

    /** The input on one clock. */
    private final Recording clocked;

    /** The same, mended. */
    final WildSamples aligned;

    final ChannelPlan plan;
    private final List<Stretch> running;

    private Repaired(Recording clocked, WildSamples aligned, ChannelPlan plan, List<Stretch> recorded) {
        this.clocked = clocked;
        this.aligned = aligned;
        this.plan = plan;
        running = plan.used().stream()
                .map(one -> recorded.get(one.channel()).later(one.pause()))
                .toList();
    }

    /**
     * Finds what needs mending, and tells the job's listener.
     *
     * @throws InputException if recorders share no sound, or a cue without filters lacks two distinct channels
     */
    public static Repaired of(Recording mixture, Cue cue, Settings settings, Job job) {
        Filters filters = cue.filters().orElse(null);
        boolean timing = !settings.get(KEEP_TIMING, false);
        if (filters == null && mixture.channelCount() < 2) {
            throw new InputException("The mixture is mono, so there is no spatial cue to separate its sources by; give"
                    + " a recording from two or more microphones.");
        }
        Recording aligned = mixture;
        List<Stretch> recorded = Collections.nCopies(mixture.channelCount(), new Stretch(0, mixture.frames()));
        if (mixture.recorders().size() > 1) {
            Ensemble ensemble = timing
                    ? Synchroniser.align(mixture, filters, job)
                    : Ensemble.asGiven(mixture.recorders(), mixture.sampleRate(), mixture.frames());
            aligned = ensemble;
            recorded = ensemble.running();
        }
        List<Integer> channels = longRunning(recorded, cue, aligned, job.listener());
        Stretch common = Stretch.common(channels.stream().map(recorded::get).toList());
        int least = filters != null || (cue.solos().isPresent() && cue.names().size() == 1) ? 1 : 2;
        WildSamples mended = new WildSamples(aligned);
        ChannelPlan plan = new ChannelSurvey(mended, channels, common, filters, job.listener()).plan(least, timing);
        return new Repaired(aligned, mended, plan, recorded);
    }

    /** Learning needs all of its channels at once, so it does without a recorder that would cost it most of the sound. */
    private static List<Integer> longRunning(List<Stretch> recorded, Cue cue, Recording sound, Listener listener) {
        List<Integer> channels =
                new ArrayList<>(IntStream.range(0, recorded.size()).boxed().toList());
        while (cue.filters().isEmpty()
                && channels.size() > 2
                && !teaches(Stretch.common(channels.stream().map(recorded::get).toList()), cue, sound)) {
            Integer shortest = Collections.min(
                    channels, Comparator.comparingLong(m -> recorded.get(m).length()));
            if (recorded.get(shortest).length() == sound.frames()) {
                break;
            }
            channels.remove(shortest);
            listener.warn(
                    "Channel " + (shortest + 1) + " misses too much of the recording to learn from, so it was left out;"
                            + " to use it, separate only the part that it holds.");
        }
        for (int m : channels) {
            double from = (double) recorded.get(m).from() / sound.sampleRate(),
                    to = (double) recorded.get(m).to() / sound.sampleRate();
            if (sound.seconds() - (to - from) > 0.1) {
                listener.note(String.format(
                        Locale.ROOT,
                        "Channel %d runs from %.1f s to %.1f s; the rest is separated without it.",
                        m + 1,
                        from,
                        to));
            }
        }
        return channels;
    }

    private static boolean teaches(Stretch common, Cue cue, Recording sound) {
        double from = (double) common.from() / sound.sampleRate(), to = (double) common.to() / sound.sampleRate();
        return cue.solos()
                .map(solos -> IntStream.range(0, solos.names().size())
                        .allMatch(n -> solos.alone(n).stream()
                                .anyMatch(span -> Math.min(to, span.end()) - Math.max(from, span.start())
                                        > Math.min(1, (span.end() - span.start()) / 2))))
                .orElse(2 * common.length() >= sound.frames());
    }

    /** Tells whether the recording is separated just as it was given. */
    public boolean isUntouched() {
        return !(clocked instanceof Ensemble ensemble && !ensemble.isUntouched())
                && plan.changesNothing()
                && Stretch.common(running).length() == frames();
    }

    /** Warns of what only reading all of the recording shows. */
    public void conclude(Listener listener) {
        aligned.report(listener);
    }

    /** Returns for each channel when it holds sound. */
    public List<Stretch> running() {
        return running;
    }

    /** Returns when all of some channels run, less a little wherever one starts or stops: interpolation rings there. */
    public Stretch trusted(List<Stretch> channels) {
        Stretch common = Stretch.common(channels);
        long ringing = sampleRate() / 2000;
        long from = common.from() <= NEGLIGIBLE ? 0 : Math.max(UNOBSERVED, common.from() + ringing);
        long to = common.to() >= frames() - NEGLIGIBLE
                ? frames()
                : Math.min(frames() - UNOBSERVED, common.to() - ringing);
        return new Stretch(from, Math.max(from, to));
    }

    /** Returns for each channel its index in the input. */
    public List<Integer> inputs() {
        return plan.used().stream().map(ChannelPlan.Used::channel).toList();
    }

    /** Returns by how many seconds things happen later here than in the input. */
    public double lateness() {
        return (double) plan.usualPause() / sampleRate();
    }

    @Override
    public int sampleRate() {
        return aligned.sampleRate();
    }

    @Override
    public int channelCount() {
        return plan.used().size();
    }

    @Override
    public long frames() {
        return aligned.frames() + plan.longestPause();
    }

    @Override
    public Audio read(long start, int count) {
        Objects.checkFromIndexSize(start, count, frames());
        if (plan.changesNothing()) {
            return aligned.read(start, count);
        }
        int margin = plan.rumble() ? Rumble.reach(sampleRate()) : 0;
        Stretch read = new Stretch(start - plan.longestPause() - margin, start + count + margin)
                .within(new Stretch(0, aligned.frames()));
        Audio input = aligned.read(read.from(), (int) read.length());
        float[][] samples = new float[channelCount()][count];
        for (int c = 0; c < samples.length; c++) {
            ChannelPlan.Used one = plan.used().get(c);
            float[] channel = input.channel(one.channel());
            Rows.addAt(
                    samples[c],
                    (int) (read.from() + one.pause() - start),
                    plan.rumble() ? Rumble.removed(channel, sampleRate()) : channel);
            Rows.scale(samples[c], one.gain());
        }
        return Audio.of(sampleRate(), samples);
    }

    /** Returns this recording with digital silence, which counts as not observed, wherever a channel is missing. */
    public Recording whereAllRun() {
        Stretch common = trusted(running);
        Recording all = this;
        return new Recording() {
            @Override
            public int sampleRate() {
                return all.sampleRate();
            }

            @Override
            public int channelCount() {
                return all.channelCount();
            }

            @Override
            public long frames() {
                return all.frames();
            }

            @Override
            public Audio read(long start, int count) {
                Audio piece = all.read(start, count);
                for (float[] channel : piece.channels()) {
                    common.isolate(channel, start);
                }
                return piece;
            }
        };
    }

    /** Returns a cue for the input as one for this recording. */
    public Cue adapt(Cue cue) {
        return cue.filters()
                .map(filters -> Cue.of(adapt(clocked instanceof Ensemble ensemble ? ensemble.limit(filters) : filters)))
                .or(() -> cue.solos().map(solos -> Cue.of(adapt(solos))))
                .orElse(cue);
    }

    private Solos adapt(Solos solos) {
        if (lateness() == 0) {
            return solos;
        }
        Solos.Builder later = Solos.builder();
        for (int n = 0; n < solos.names().size(); n++) {
            for (Solos.Span span : solos.spans(n)) {
                later.add(solos.names().get(n), span.start() + lateness(), span.end() + lateness());
            }
        }
        return later.build();
    }

    private Filters adapt(Filters filters) {
        if (plan.changesNothing()) {
            return filters;
        }
        int room = plan.used().stream().anyMatch(one -> one.fraction() != 0) ? Resampler.DELAY_RINGING : 0;
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < filters.sourceCount(); n++) {
            Audio response = filters.response(n);
            responses.add(Audio.of(
                    sampleRate(),
                    plan.used().stream()
                            .map(one -> Resampler.delay(
                                    response.channel(one.channel()),
                                    room + one.fraction(),
                                    filters.length() + 2 * room))
                            .toArray(float[][]::new)));
        }
        return Filters.of(filters.names(), responses).withLead(filters.lead() + room);
    }
}
