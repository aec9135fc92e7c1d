package io.sunder.spatial;

import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Kernel;
import io.sunder.kernel.Lanes;
import io.sunder.kernel.LongFft;
import io.sunder.linalg.Rows;
import io.sunder.mixing.Excerpt;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * The exact mixing model x = H s with filters that may change, as spectra of a long FFT cut into {@link BinBlock}s. Mixture
 * and sources are held flattened, with the sources at a mean square of about 1.
 */
final class Model {
    /** Spectra are smoothed over this many Hz a side where only their colour matters. */
    static final double COARSE_HZ = 125;
    /** The floor of every spectrum, relative to its mean. */
    static final float FLOOR = 1e-3f;

    final int microphones;
    final int sourceCount;
    /** The filters' taps before time zero, and from it on. */
    final int lead;

    final int tail;
    final Lanes lanes;
    final BinBlock[] slabs;
    /** [worker]. */
    final Space[] spaces;

    private final Workers workers;
    private final Excerpt excerpt;
    private final LongFft fft;
    private final List<Excerpt.Span> unobserved;
    /** The gain that flattens each group of bins. */
    private final float[] whitening;

    /** What one thread works in. */
    final class Space {
        final BinBlock.Scratch scratch = new BinBlock.Scratch(sourceCount);
        final Groups groups;
        final float[] signal;
        final float[] spare;
        private final Complexes spectrum = new Complexes(fft.bins());

        private Space(int sampleRate, int margin) {
            groups = new Groups(fft, sampleRate);
            signal = lanes.newSignal(margin);
            spare = lanes.newSignal(margin);
        }

        /** Transforms {@link #signal} into one part of every slab. */
        void load(Function<BinBlock, Complexes> part) {
            fft.forward(signal, spectrum);
            for (BinBlock slab : slabs) {
                slab.take(part.apply(slab), spectrum);
            }
        }

        /** The reverse of {@link #load}. */
        void unload(Function<BinBlock, Complexes> part) {
            for (BinBlock slab : slabs) {
                slab.give(part.apply(slab), spectrum);
            }
            fft.inverse(spectrum, signal);
        }

        /** Multiplies one part by a window in time. */
        void taper(Function<BinBlock, Complexes> part, float[] window) {
            unload(part);
            Rows.product(signal, signal, window);
            load(part);
        }

        /** Takes the residual out of the mixture where nothing was observed, which leaves the model's own guess. */
        void guessUnobserved(int m) {
            unload(slab -> slab.residual[m]);
            Rows.clear(spare);
            for (Excerpt.Span span : unobserved) {
                lanes.copy(signal, spare, span.start(), span.end());
            }
            fft.forward(spare, spectrum);
            for (BinBlock slab : slabs) {
                slab.excuse(m, spectrum, scratch);
            }
        }
    }

    /** Starts from a sketch of each source, laid out for frames of {@code window} samples. */
    Model(TrainingAudio digest, InitialSource[] sketches, Plan plan, int window, Workers workers) {
        float[][] mixture = digest.samples();
        this.workers = workers;
        microphones = mixture.length;
        sourceCount = sketches.length;
        lead = (int) (plan.lead() * digest.sampleRate());
        tail = (int) (plan.tail() * digest.sampleRate());
        excerpt = Excerpt.of(mixture[0].length, tail, Math.max(lead, window), window / 4);
        unobserved = excerpt.unobserved(mixture);
        lanes = excerpt.lanes();
        fft = new LongFft(Kernel.get(), lanes);
        slabs = new BinBlock[(fft.bins() + BinBlock.WIDTH - 1) / BinBlock.WIDTH];
        Arrays.setAll(slabs, i -> new BinBlock(microphones, sourceCount, i * BinBlock.WIDTH, fft.bins()));
        spaces = new Space[workers.count()];
        Arrays.setAll(spaces, i -> new Space(digest.sampleRate(), 2 * window));
        whitening = newGroups();
        workers.forEach(microphones, (m, worker) -> {
            lanes.set(spaces[worker].signal, excerpt.past(), mixture[m]);
            spaces[worker].load(slab -> slab.mixture[m]);
        });
        workers.forEach(sourceCount, (n, worker) -> start(n, sketches[n], spaces[worker]));
        whiten(plan.whitening());
    }

    /** Returns a zero for each group of bins. */
    float[] newGroups() {
        return new float[spaces[0].groups.count()];
    }

    void forEachSlab(BiConsumer<BinBlock, BinBlock.Scratch> task) {
        workers.forEach(slabs.length, (s, worker) -> task.accept(slabs[s], spaces[worker].scratch));
    }

    /** Sets a signal to {@code taps} with time zero at tap {@code zero}, so that earlier ones wrap round the circle. */
    void wrap(float[] signal, float[] taps, int zero) {
        Rows.clear(signal);
        for (int lag = -Math.min(lead, zero); lag < Math.min(tail, taps.length - zero); lag++) {
            signal[index(lag)] = taps[zero + lag];
        }
    }

    private int index(int lag) {
        return lanes.index(Math.floorMod(lag, lanes.length()));
    }

    /** Undoes the long FFT's scaling, and the change of sign in what wraps round it. */
    private float tapScale(int lag) {
        return (float) Math.sqrt(fft.bins()) * (lag < 0 ? -1 : 1);
    }

    private void start(int n, InitialSource sketch, Space space) {
        lanes.set(space.signal, excerpt.past(), sketch.signal());
        space.load(slab -> slab.sources[n]);
        for (int m = 0; m < microphones; m++) {
            int microphone = m;
            float[] taps = sketch.taps()[m].clone();
            for (int i = 0; i < taps.length; i++) {
                taps[i] *= tapScale(i - sketch.lead());
            }
            wrap(space.signal, taps, sketch.lead());
            space.load(slab -> slab.filters[n][microphone]);
        }
    }

    private void whiten(double exponent) {
        float[] power = newGroups();
        forEachSlab((slab, scratch) -> slab.measure(power, scratch, slab.mixture));
        spaces[0].groups.smooth(whitening, power, COARSE_HZ);
        double floor = FLOOR * Rows.sum(power) / power.length, energy = 0;
        for (int group = 0; group < power.length; group++) {
            whitening[group] = (float) Math.pow(whitening[group] + floor, -exponent / 2);
            energy += (double) Kernel.LANES * power[group] * whitening[group] * whitening[group];
        }
        Rows.scaled(whitening, (float) Math.sqrt((double) excerpt.length() * sourceCount / energy), whitening);
        forEachSlab((slab, scratch) -> {
            for (Complexes[] parts : List.of(slab.mixture, slab.sources)) {
                for (Complexes part : parts) {
                    slab.weigh(part, part, whitening, scratch);
                }
            }
        });
    }

    /** Returns the filters as they are now, with no signals. */
    InitialSource[] filters() {
        InitialSource[] sketches = new InitialSource[sourceCount];
        Arrays.setAll(sketches, n -> new InitialSource(new float[microphones][lead + tail], lead, new float[0]));
        workers.forEach(sourceCount * microphones, (k, worker) -> {
            int n = k / microphones, m = k % microphones;
            spaces[worker].unload(slab -> slab.filters[n][m]);
            float[] taps = sketches[n].taps()[m], signal = spaces[worker].signal;
            for (int lag = -lead; lag < tail; lag++) {
                taps[lead + lag] = signal[index(lag)] / tapScale(lag);
            }
        });
        return sketches;
    }

    /** Returns the sources as one microphone heard them, as [source][sample], in the digest's own colour and level. */
    float[][] images(int m) {
        float[] colouring = newGroups();
        Rows.reciprocal(colouring, whitening, 0);
        float[][] images = new float[sourceCount][];
        workers.forEach(sourceCount, (n, worker) -> {
            Space space = spaces[worker];
            space.unload(slab -> slab.image(n, m, colouring, space.scratch));
            Rows.clear(space.spare);
            for (Excerpt.Span span : unobserved) {
                lanes.copy(space.spare, space.signal, span.start(), span.end());
            }
            images[n] = lanes.get(space.signal, excerpt.past(), excerpt.length());
        });
        return images;
    }
}
