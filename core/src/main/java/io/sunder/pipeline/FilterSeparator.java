package io.sunder.pipeline;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.Listener;
import io.sunder.audio.Track;
import io.sunder.dsp.Convolution;
import io.sunder.dsp.Energy;
import io.sunder.exec.Job;
import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.method.Estimate;
import io.sunder.method.FilterMethod;
import io.sunder.mixing.Excerpt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Turns one block of a mixture into its tracks: screens and scales it, runs the method, and undoes the scaling. */
final class FilterSeparator implements BlockSeparator {
    private static final float UNHEARD = 1e-3f;
    /** No source of a mixture has this many times its power, 6 dB more, unless another cancels it. */
    private static final double LOUDER = 4;
    /** A dry source may lie where its filters are this much weaker than their mean. */
    private static final double COLOUR = 10;

    private final FilterModel model;
    private final Filters filters;
    private final int length;
    private final Workers workers;
    private Prepared prepared;

    /** The method, ready for some of the microphones, with each source's filters divided by its gain. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Prepared(List<Integer> microphones, double[] gains, FilterMethod.BlockSolver solver) {}

    FilterSeparator(FilterModel model, int length, Workers workers) {
        this.model = model;
        this.filters = model.room();
        this.length = length;
        this.workers = workers;
        prepared = prepare(IntStream.range(0, filters.microphoneCount()).boxed().toList());
    }

    private Prepared prepare(List<Integer> microphones) {
        double[] gains = new double[filters.sourceCount()];
        Arrays.setAll(
                gains,
                n -> microphones.stream()
                        .mapToDouble(m -> Energy.of(filters.taps(m, n)))
                        .average()
                        .orElse(0));
        double mean = Arrays.stream(gains).average().orElse(0);
        Arrays.setAll(gains, n -> Math.sqrt(model.method().scalesEachSource() ? gains[n] : mean));
        List<Audio> responses = new ArrayList<>();
        for (int n = 0; n < gains.length; n++) {
            float[][] taps = new float[microphones.size()][];
            for (int i = 0; i < taps.length; i++) {
                taps[i] = filters.taps(microphones.get(i), n).clone();
                Rows.scale(taps[i], gains[n] == 0 ? 0 : 1 / gains[n]);
            }
            // Filters cannot be silent, though these microphones may not hear a source at all.
            taps[0][0] += Rows.dot(taps, taps) == 0 ? UNHEARD : 0;
            responses.add(Audio.of(filters.sampleRate(), taps));
        }
        Filters scaled = Filters.of(filters.names(), responses).withLead(filters.lead());
        return new Prepared(
                microphones, gains, model.method().prepare(scaled, Math.max(1, length), model.settings(), workers));
    }

    @Override
    public Map<Track, Audio> separate(Block block, Job job) {
        Screening screened = Screening.of(block, filters, job.listener());
        Estimate estimate = screened.level() == 0 ? silence() : solve(screened, job);
        double[] levels = Arrays.stream(prepared.gains())
                .map(gain -> gain == 0 ? 0 : screened.level() / gain)
                .toArray();
        Map<Track, Audio> tracks = new LinkedHashMap<>();
        float[][][] images = model.images() || model.residual() ? images(estimate, screened, levels) : new float[0][][];
        for (int n = 0; n < filters.sourceCount(); n++) {
            float[][] track = model.images() ? images[n] : dry(estimate.sources()[n], estimate.past(), levels[n]);
            tracks.put(Track.source(filters.names().get(n)), Audio.of(filters.sampleRate(), track));
        }
        warnOfLoudness(block, tracks, job.listener());
        for (String layer : estimate.layers().keySet().stream().sorted().toList()) {
            float[][] parts = estimate.layers().getOrDefault(layer, estimate.sources());
            for (int n = 0; n < parts.length; n++) {
                float[][] track = model.images()
                        ? image(parts[n], estimate.past(), n, levels[n])
                        : dry(parts[n], estimate.past(), levels[n]);
                tracks.put(
                        new Track(filters.names().get(n) + "-" + layer, Track.Kind.LAYER),
                        Audio.of(filters.sampleRate(), track));
            }
        }
        if (model.residual()) {
            tracks.put(Track.RESIDUAL, block.less(images));
        }
        return tracks;
    }

    private void warnOfLoudness(Block block, Map<Track, Audio> sources, Listener listener) {
        double most = LOUDER * Energy.of(block.samples());
        int n = 0;
        for (Map.Entry<Track, Audio> source : sources.entrySet()) {
            double gain = model.images() ? 1 : Energy.of(filters.response(n++));
            if (gain * Energy.of(source.getValue()) > (model.images() ? most : COLOUR * most)) {
                listener.warn(
                        "The track '" + source.getKey().name() + "' is much louder than the mixture, so it is probably"
                                + " wrong; check that each channel is one microphone, unprocessed, and any filters are its own.");
            }
        }
    }

    private Estimate solve(Screening screened, Job job) {
        if (!screened.microphones().equals(prepared.microphones())) {
            prepared = prepare(screened.microphones());
        }
        return prepared.solver().solve(screened.samples(), job);
    }

    private Estimate silence() {
        float[][] sources = new float[filters.sourceCount()][length + 1];
        Map<String, float[][]> layers = new LinkedHashMap<>();
        model.method().layers(model.settings()).forEach(layer -> layers.put(layer, sources));
        return new Estimate(sources, 1, null, layers);
    }

    /** The method took the filters as causal, so what it found comes earlier than the source by their lead. */
    private float[][] dry(float[] source, int past, double level) {
        float[] track = new float[length];
        int from = past - filters.lead();
        for (int i = Math.max(0, -from); i < length; i++) {
            track[i] = (float) (source[from + i] * level);
        }
        return new float[][] {track};
    }

    private float[][][] images(Estimate estimate, Screening screened, double[] levels) {
        float[][][] own = estimate.images();
        if (own != null && screened.microphones().size() == filters.microphoneCount()) {
            Arrays.stream(own).flatMap(Arrays::stream).forEach(image -> Rows.scale(image, screened.level()));
            return own;
        }
        float[][][] images = new float[filters.sourceCount()][][];
        workers.forEach(
                images.length, (n, worker) -> images[n] = image(estimate.sources()[n], estimate.past(), n, levels[n]));
        if (screened.level() > 0) {
            // What a method guesses of an edit or a dropout was never heard.
            for (Excerpt.Span silence : Excerpt.silences(screened.samples())) {
                Arrays.stream(images)
                        .flatMap(Arrays::stream)
                        .forEach(image -> Arrays.fill(image, silence.start(), silence.end(), 0));
            }
        }
        return images;
    }

    private float[][] image(float[] source, int past, int n, double level) {
        float[][] image = Convolution.full(source, filters.response(n).channels());
        for (int m = 0; m < image.length; m++) {
            image[m] = Arrays.copyOfRange(image[m], past, past + length);
            Rows.scale(image[m], level);
        }
        return image;
    }
}
