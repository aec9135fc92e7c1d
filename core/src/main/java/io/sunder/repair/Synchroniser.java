package io.sunder.repair;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Journal;
import io.sunder.audio.Listener;
import io.sunder.audio.Recorder;
import io.sunder.audio.Recording;
import io.sunder.dsp.Clock;
import io.sunder.dsp.Energy;
import io.sunder.dsp.Interpolator;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds each recorder's offset and drift against the first that holds sound, and says what it found. */
final class Synchroniser {
    /** Sound takes up to this many seconds between microphones, so a smaller offset is no sign of a later start. */
    private static final double ACOUSTIC = 0.04;
    /** An offset under this many seconds harms nothing, so files that start together go on doing so. */
    private static final double TOGETHER = 0.003;
    /** The rate at which the sound is held against known filters. */
    private static final int FILTER_RATE = 8000;
    /** Less sound than this many seconds may show no match though there is one. */
    private static final double TELLING = 3;

    private final Recording mixture;
    private final @Nullable Filters filters;
    private final List<Voice> voices = new ArrayList<>();

    /** A recorder, by its loudest channel. */
    private record Voice(Recorder recorder, int channel, double power) {
        int microphone() {
            return recorder.channels().get(channel);
        }
    }

    private Synchroniser(Recording mixture, @Nullable Filters filters) {
        this.mixture = mixture;
        this.filters = filters;
        mixture.recorders().forEach(recorder -> voices.add(loudest(recorder)));
    }

    /**
     * Returns the recorders in step.
     *
     * @throws InputException if one shares no sound with the others
     */
    static Ensemble align(Recording mixture, @Nullable Filters filters, Job job) {
        return new Synchroniser(mixture, filters).align(job);
    }

    private static Voice loudest(Recorder recorder) {
        Recording sound = recorder.sound();
        double[] powers = new double[sound.channelCount()];
        double[] starts = Probes.starts(0, sound.seconds(), 16);
        for (double start : starts) {
            long first = (long) (start * sound.sampleRate());
            int count = (int) Math.min((long) (Probes.SECONDS * sound.sampleRate()), sound.frames() - first);
            float[][] samples = sound.read(first, count).channels();
            for (int c = 0; c < powers.length; c++) {
                powers[c] += Energy.of(samples[c]) / Math.max(1, count) / starts.length;
            }
        }
        int loudest = Vectors.peak(powers, powers.length);
        return new Voice(recorder, loudest, powers[loudest]);
    }

    private Ensemble align(Job job) {
        Voice first =
                voices.stream().filter(voice -> !isFaint(voice)).findFirst().orElse(voices.get(0));
        Recorder kept = first.recorder;
        Recorder alone = new Recorder(
                kept.name(),
                kept.sound(),
                IntStream.range(0, kept.channels().size()).boxed().toList(),
                kept.start(),
                kept.stampedStart());
        Recording reference = Ensemble.asGiven(List.of(alone), mixture.sampleRate(), mixture.frames());
        Clock[] clocks = new Clock[voices.size()];
        Journal[] said = new Journal[clocks.length];
        job.workers().forEach(clocks.length, (v, worker) -> {
            Voice voice = voices.get(v);
            said[v] = new Journal(new Listener() {
                @Override
                public void progress(double fraction) {
                    synchronized (job) {
                        job.reached(0);
                    }
                }
            });
            clocks[v] = voice.equals(first)
                    ? Clock.shifted(kept.start())
                    : clock(reference, first, voice, new Job(Workers.SERIAL, said[v]));
        });
        Arrays.stream(said).forEach(own -> own.notes().forEach(job.listener()::note));
        return new Ensemble(
                mixture.recorders(), List.of(clocks), mixture.sampleRate(), mixture.frames(), job.workers());
    }

    private boolean isFaint(Voice voice) {
        return voices.stream().anyMatch(other -> voice.power <= Redundancy.SILENT * other.power);
    }

    private Clock clock(Recording reference, Voice first, Voice voice, Job job) {
        Recorder recorder = voice.recorder;
        Recording sound = recorder.sound();
        Clock given = Clock.shifted(recorder.start());
        Optional<OffsetSearch.Match> anchor = OffsetSearch.find(
                Interpolator.rough(reference, OffsetSearch.RATE, first.channel),
                Interpolator.rough(sound, OffsetSearch.RATE, voice.channel),
                recorder.stampedStart().orElse(recorder.start()),
                job);
        if (anchor.isEmpty()) {
            // An empty channel is the next stage's to name.
            if (isFaint(voice)
                    || Math.min(reference.seconds(), sound.seconds()) < TELLING
                    || isHiss(voice) != isHiss(first)) {
                return given;
            }
            throw new InputException(recorder.name() + " shares no sound with " + first.recorder.name()
                    + "; give recordings of one take. If they are that, and in step, use the setting keep-timing.");
        }
        Interpolator ours = Interpolator.rough(reference, Coherence.RATE, first.channel);
        Interpolator theirs = Interpolator.rough(sound, Coherence.RATE, voice.channel);
        boolean apart = sound.sampleRate() != reference.sampleRate()
                || Math.abs(anchor.get().offset() - recorder.start()) > ACOUSTIC;
        Clock clock = DriftTracker.track(ours, theirs, anchor.get(), apart, job);
        boolean steady = clock.range() == 0, inStep = steady && Math.abs(clock.offset(0) - recorder.start()) < ACOUSTIC;
        if (Math.abs(clock.offset(0) - recorder.start()) < TOGETHER) {
            clock = clock.plus(recorder.start() - clock.offset(0));
        }
        double slack = 0.5;
        if (filters != null) {
            // Only the filters tell a later start from a longer way to the microphone.
            Optional<Probes.Link> asGiven =
                    steady ? beyond(reference, first, voice, given, filters, false) : Optional.empty();
            Optional<Probes.Link> found = beyond(reference, first, voice, clock, filters, true);
            clock = clock.plus(found.map(Probes.Link::delay).orElse(0.0));
            boolean near = Math.abs(clock.offset(0) - recorder.start()) < ACOUSTIC;
            inStep = asGiven.map(link -> link.delay() == 0 && near).orElse(inStep);
            slack = 0.1;
        }
        if (inStep) {
            return given;
        }
        double samples = clock.offset(0) * sound.sampleRate();
        if (steady && Math.abs(samples - Math.rint(samples)) <= slack) {
            clock = Clock.shifted(Math.rint(samples) / sound.sampleRate());
        }
        report(first.recorder, recorder, clock, job.listener());
        return clock;
    }

    private static boolean isHiss(Voice voice) {
        return new ChannelLevels(
                        voice.recorder.sound(),
                        new Stretch(0, voice.recorder.sound().frames()),
                        16)
                .isSteady(voice.channel);
    }

    private static Optional<Probes.Link> beyond(
            Recording reference, Voice first, Voice voice, Clock clock, Filters filters, boolean exact) {
        Interpolator ours = Interpolator.rough(reference, FILTER_RATE, first.channel);
        Interpolator theirs = Interpolator.rough(voice.recorder.sound(), FILTER_RATE, voice.channel);
        int length = (int) (Probes.SECONDS * FILTER_RATE);
        Probes probes = new Probes(
                start -> new float[][] {ours.read(Clock.SAME, start, length)[0], theirs.read(clock, start, length)[0]},
                FILTER_RATE,
                Math.max(0, clock.timeOf(0)),
                Math.min(ours.seconds(), clock.timeOf(theirs.seconds())),
                32);
        return probes.beyond(0, 1, filters, new int[] {first.microphone(), voice.microphone()}, exact);
    }

    private static void report(Recorder first, Recorder recorder, Clock clock, Listener listener) {
        double late = clock.timeOf(0) + first.start(), ppm = 1e6 * clock.drift();
        String start = String.format(Locale.ROOT, "%.3f s %s", Math.abs(late), late < 0 ? "before" : "after");
        String drift = String.format(
                Locale.ROOT, ", and its clock runs %.1f ppm %s", Math.abs(ppm), ppm < 0 ? "slow" : "fast");
        listener.note(recorder.name() + " starts " + start + " " + first.name() + (ppm == 0 ? "" : drift)
                + "; it was brought into step (the setting keep-timing turns that off).");
    }
}
