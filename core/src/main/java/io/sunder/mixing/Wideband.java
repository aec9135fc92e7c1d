package io.sunder.mixing;

import io.sunder.audio.Filters;
import io.sunder.exec.Workers;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.Lanes;
import io.sunder.kernel.LongFft;
import java.util.List;

/**
 * The exact mixing model x = A * s, on source signals in {@link Lanes}, for one excerpt at a time. What the excerpt does
 * not observe is filled in by a guess, which solvers renew as they go.
 *
 * <p>Each operation loads the sources, works on their spectra, and unloads them; callers do the first and the last for
 * each source, so that they can follow their own work on it while it is in the cache.
 */
public final class Wideband {
    /** Bins per task: enough for the prefetcher to follow each array, and few enough to stay in the cache. */
    static final int CHUNK = 2048;

    private final Excerpt excerpt;
    private final Workers workers;
    private final Transfer transfer;
    private final LongFft fft;
    private final int chunks;
    private final Complexes[] sources;
    /** The mixture with its guessed parts, as [microphone][sample in lanes] and as modes. */
    private final float[][] mixture;

    private final Complexes[] observed;
    private final Complexes[] modes;
    private final Complexes[] microphones;
    private final float[][] predicted;
    private final double[] fits;
    private float slack;
    private List<Excerpt.Span> unobserved = List.of();

    // Tasks are made once, since making one allocates.
    private final Workers.Task projectChunk = this::projectChunk;
    private final Workers.Task descendChunk = this::descendChunk;
    private final Workers.Task predictChunk = this::predictChunk;
    private final Workers.Task observeChunk = this::observeChunk;
    private final Workers.Task guessMicrophone = this::guessMicrophone;

    public Wideband(Filters filters, Excerpt excerpt, Workers workers) {
        this.excerpt = excerpt;
        this.workers = workers;
        transfer = new Transfer(filters, excerpt.lanes(), workers);
        fft = transfer.fft();
        chunks = (fft.bins() + CHUNK - 1) / CHUNK;
        int count = filters.microphoneCount();
        sources = Complexes.several(filters.sourceCount(), fft.bins());
        observed = Complexes.several(count, fft.bins());
        modes = Complexes.several(count, fft.bins());
        microphones = Complexes.several(count, fft.bins());
        mixture = new float[count][excerpt.lanes().length()];
        predicted = new float[workers.count()][excerpt.lanes().length()];
        fits = new double[chunks];
    }

    public Excerpt excerpt() {
        return excerpt;
    }

    public Transfer transfer() {
        return transfer;
    }

    /** Takes a new mixture, [microphone][sample], and guesses silence around it. */
    public void observe(float[][] samples) {
        unobserved = excerpt.unobserved(samples);
        workers.forEach(samples.length, (m, worker) -> {
            excerpt.lanes().set(mixture[m], excerpt.past(), samples[m]);
            fft.forward(mixture[m], microphones[m]);
        });
        observeMicrophones();
    }

    public void load(int source, float[] signal) {
        fft.forward(signal, sources[source]);
    }

    public void unload(int source, float[] signal) {
        fft.inverse(sources[source], signal);
    }

    /** Replaces the loaded s by s + A*(A A* + slack I)^-1 (x - A s). */
    public void project(double slack) {
        this.slack = (float) slack;
        workers.forEach(chunks, projectChunk);
    }

    /** Replaces the loaded s by the gradient -A*(x - A s), and returns the fit 1/2 |x - A s|^2. */
    public double gradient() {
        workers.forEach(chunks, descendChunk);
        double fit = 0;
        for (double part : fits) {
            fit += part;
        }
        return fit / 2;
    }

    /** Fills what is unobserved with the mixture of the loaded sources, which stay loaded. */
    public void guessUnobserved() {
        workers.forEach(chunks, predictChunk);
        workers.forEach(mixture.length, guessMicrophone);
        observeMicrophones();
    }

    private void projectChunk(int chunk, int worker) {
        int from = chunk * CHUNK, to = end(chunk);
        subtractMixed(sources, from, to);
        for (int k = 0; k < modes.length; k++) {
            divide(modes[k].re(), modes[k].im(), transfer.gains(k), slack, from, to);
        }
        transfer.addUnmixed(sources, modes, from, to);
    }

    private static void divide(float[] re, float[] im, float[] gains, float slack, int from, int to) {
        for (int i = from; i < to; i++) {
            float factor = 1 / (gains[i] + slack);
            re[i] *= factor;
            im[i] *= factor;
        }
    }

    private void descendChunk(int chunk, int worker) {
        int from = chunk * CHUNK, to = end(chunk);
        subtractMixed(sources, from, to);
        double energy = 0;
        for (Complexes mode : modes) {
            float[] re = mode.re(), im = mode.im();
            for (int i = from; i < to; i++) {
                energy += re[i] * re[i] + im[i] * im[i];
                re[i] = -re[i];
                im[i] = -im[i];
            }
        }
        fits[chunk] = energy;
        clear(sources, from, to);
        transfer.addUnmixed(sources, modes, from, to);
    }

    /** Sets the modes to what {@code spectra} leave of the mixture. */
    void subtractMixed(Complexes[] spectra, int from, int to) {
        for (int k = 0; k < modes.length; k++) {
            modes[k].copy(observed[k], from, to);
        }
        transfer.addMixed(modes, -1, spectra, from, to);
    }

    private void predictChunk(int chunk, int worker) {
        int from = chunk * CHUNK, to = end(chunk);
        clear(modes, from, to);
        transfer.addMixed(modes, 1, sources, from, to);
        turnIntoMicrophones(chunk);
    }

    private void guessMicrophone(int m, int worker) {
        fft.inverse(microphones[m], predicted[worker]);
        for (int i = 0; i < unobserved.size(); i++) {
            Excerpt.Span span = unobserved.get(i);
            excerpt.lanes().copy(predicted[worker], mixture[m], span.start(), span.end());
        }
        fft.forward(mixture[m], microphones[m]);
    }

    private void observeChunk(int chunk, int worker) {
        turnIntoModes(observed, chunk);
    }

    // What follows is for this package's other steps, which share the model's arrays.

    /** Takes the microphones' spectra as the mixture. */
    void observeMicrophones() {
        workers.forEach(chunks, observeChunk);
    }

    void turnIntoModes(Complexes[] into, int chunk) {
        clear(into, chunk * CHUNK, end(chunk));
        transfer.addModes(into, microphones, chunk * CHUNK, end(chunk));
    }

    void turnIntoMicrophones(int chunk) {
        clear(microphones, chunk * CHUNK, end(chunk));
        transfer.addMicrophones(microphones, modes, chunk * CHUNK, end(chunk));
    }

    Complexes[] loaded() {
        return sources;
    }

    Complexes[] modes() {
        return modes;
    }

    Complexes[] observed() {
        return observed;
    }

    Complexes[] microphones() {
        return microphones;
    }

    float[] mixture(int microphone) {
        return mixture[microphone];
    }

    float[] scratch(int worker) {
        return predicted[worker];
    }

    List<Excerpt.Span> unobserved() {
        return unobserved;
    }

    int chunks() {
        return chunks;
    }

    int end(int chunk) {
        return Math.min(fft.bins(), (chunk + 1) * CHUNK);
    }

    private static void clear(Complexes[] spectra, int from, int to) {
        for (Complexes spectrum : spectra) {
            spectrum.clear(from, to);
        }
    }
}
