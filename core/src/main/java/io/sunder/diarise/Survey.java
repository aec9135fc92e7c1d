package io.sunder.diarise;

import io.sunder.audio.Recording;
import io.sunder.diarise.Timeline.Span;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.learnt.MelBands;
import io.sunder.learnt.NearSpeech;
import io.sunder.learnt.Voiceprints;
import io.sunder.linalg.Rows;
import io.sunder.spatial.DcOffset;
import io.sunder.spatial.Excerpts;
import io.sunder.spatial.Observation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a recording as segments. A sample from all over it tells its level, its diffuse sound and whether it is speech. */
public final class Survey {
    /** More add cost to the search, and nothing to its result. */
    private static final int SEARCHED_CHANNELS = 4;

    private static final double LEAST_SECONDS = 2;
    private static final int LEAST_SEGMENTS = 8;
    private static final double MOSTLY_SPEECH = 0.85;
    private static final int LOWEST_RATE = 4000;

    /** So much is read at once. A recording that is no longer is its own sample. */
    private static final double STRETCH_SECONDS = 45;

    private static final double SAMPLE_SECONDS = 24;
    private static final double MOST_SAMPLES = 2e7;

    private final Recording recording;
    private final Hearing hearing;
    private final double speechShare;
    private final Segmenter segmenter;
    private final Stretch sample;
    private @Nullable PlaceSearch places;

    private record Stretch(Span when, List<Segment> segments, NearSpeech speech) {}

    /** The segments of a window, and its runs. */
    public record Window(Span when, List<Segment> segments, List<Run> runs) {}

    private Survey(Recording recording, float[][] sound, float gain, boolean mayBeSpeech, Workers workers) {
        this.recording = recording;
        int rate = recording.sampleRate();
        float[][] some = searched(sound, gain);
        MelBands bands = MelBands.of(some, rate, workers);
        NearSpeech speech = NearSpeech.of(bands, workers);
        hearing = new Hearing(gain, mayBeSpeech && speech.isPresent() && rate >= NearSpeech.LOWEST_RATE);
        speechShare = speech.share();
        speech = hearing.isSpeech() ? speech : NearSpeech.everywhere(bands);
        Observation spectra = Segmenter.observe(some, rate, workers);
        segmenter = new Segmenter(spectra);
        sample = new Stretch(
                new Span(0, (double) some[0].length / rate), segmenter.of(spectra, speech, 0, workers), speech);
    }

    /** Looks at a sample of the recording; returns nothing if it has too few channels or too little sound. */
    public static Optional<Survey> of(Recording recording, Job job) {
        return of(recording, true, job);
    }

    /** Surveys the recording again, taking any sound for a source. */
    public Optional<Survey> ofAllSound(Job job) {
        return of(recording, false, job);
    }

    /** Tells whether enough of the recording was taken for noise to hold a source that is no talker. */
    public boolean leavesOutMuch() {
        return hearing.isSpeech() && speechShare < MOSTLY_SPEECH;
    }

    private static Optional<Survey> of(Recording recording, boolean mayBeSpeech, Job job) {
        if (recording.channelCount() < 2
                || recording.seconds() < LEAST_SECONDS
                || recording.sampleRate() < LOWEST_RATE) {
            return Optional.empty();
        }
        double stretch = stretchSeconds(recording);
        Excerpts sample = Excerpts.spread(
                recording, recording.seconds() <= stretch ? stretch : Math.min(stretch, SAMPLE_SECONDS));
        float gain = (float) (1 / sample.level());
        if (!(gain > 0 && Float.isFinite(gain))) {
            return Optional.empty();
        }
        return Optional.of(new Survey(recording, sample.samples(), gain, mayBeSpeech, job.workers()))
                .filter(survey -> survey.hearing.isSpeech() || survey.sample.segments.size() >= LEAST_SEGMENTS);
    }

    private static double stretchSeconds(Recording recording) {
        return Math.min(STRETCH_SECONDS, MOST_SAMPLES / recording.channelCount() / recording.sampleRate());
    }

    private static float[][] searched(float[][] channels, float gain) {
        float[][] some = Arrays.stream(Excerpts.some(channels, SEARCHED_CHANNELS))
                .map(float[]::clone)
                .toArray(float[][]::new);
        Arrays.stream(some).forEach(channel -> Rows.scaled(channel, gain, channel));
        DcOffset.remove(some);
        return some;
    }

    public Recording recording() {
        return recording;
    }

    public Hearing hearing() {
        return hearing;
    }

    /** Searches the sample, once. */
    public PlaceSearch places(Workers workers) {
        places = places == null ? new PlaceSearch(sample.segments, workers) : places;
        return places;
    }

    /** Reads the whole recording, in order. */
    public void forEachWindow(Job job, Consumer<Window> action) {
        long stretches = (long) Math.ceil(recording.seconds() / stretchSeconds(recording));
        int length = (int) (recording.frames() / stretches);
        for (long i = 0; i < stretches; i++) {
            windows(stretches == 1 ? sample : read(i * length, length, job.workers()), job.workers())
                    .forEach(action);
            job.reached((i + 1.0) / stretches);
        }
    }

    private Stretch read(long first, int length, Workers workers) {
        int rate = recording.sampleRate();
        float[][] some = searched(recording.read(first, length).channels(), hearing.gain());
        NearSpeech speech = hearing.speechIn(some, rate, workers);
        Span when = new Span((double) first / rate, (double) (first + length) / rate);
        return new Stretch(
                when, segmenter.of(Segmenter.observe(some, rate, workers), speech, when.start(), workers), speech);
    }

    private static List<Window> windows(Stretch stretch, Workers workers) {
        Voiceprints voices = new Voiceprints(stretch.speech.speech(), workers);
        Window[] windows = new Window[(int) Math.ceil(stretch.when.seconds() / Run.WINDOW_SECONDS)];
        double start = stretch.when.start(), each = stretch.when.seconds() / windows.length;
        workers.forEach(windows.length, (k, worker) -> {
            List<Segment> own = stretch.segments.stream()
                    .filter(segment -> (int) ((segment.start() - start) / each) == k)
                    .toList();
            windows[k] =
                    new Window(new Span(start + k * each, start + (k + 1) * each), own, Run.among(own, voices, start));
        });
        return List.of(windows);
    }
}
