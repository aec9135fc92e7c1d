package io.sunder.method;

import io.sunder.audio.InputException;
import io.sunder.dsp.GaborFrame;
import io.sunder.dsp.Stft;
import io.sunder.dsp.Window;
import io.sunder.kernel.Lanes;
import java.util.List;
import java.util.stream.Stream;

/** The frames that a published method analyses sound in, as its settings describe them. */
public record Framing(Window shape, int size, int hop) {
    public static final Setting<Window> SHAPE =
            Setting.choice("window-shape", Window.class, "Shape of the analysis window.");
    public static final Setting<Integer> OVERLAP =
            Setting.integer("overlap", 2, 16, "Frames over each sample: 2, 4, 8 or 16.");

    /** Returns the settings of the frames, followed by a method's others. */
    public static List<Setting<?>> settingsAnd(List<Setting<?>> others) {
        return Stream.concat(Stream.<Setting<?>>of(Settings.WINDOW, SHAPE, OVERLAP), others.stream())
                .toList();
    }

    /** By default half-overlapping sine windows of 512 samples at 11 kHz, as in Kowalski et al. (2010). */
    public static Framing kowalski(Settings settings, int sampleRate) {
        return of(settings, settings.get(Settings.WINDOW, 46.0), Window.SINE, 2, sampleRate);
    }

    /** By default Hamming windows of 1024 samples at 16 kHz, a quarter apart, as in the EM paper of Li et al. (2017). */
    public static Framing li(Settings settings, int sampleRate) {
        return of(settings, settings.get(Settings.WINDOW, 64.0), Window.HAMMING, 4, sampleRate);
    }

    /** Returns frames of about this duration, with this shape and overlap unless the settings give others. */
    public static Framing of(Settings settings, double milliseconds, Window shape, int overlap, int sampleRate) {
        int size = GaborFrame.sizeNear(milliseconds, sampleRate);
        int chosen = settings.get(OVERLAP, overlap);
        if (Integer.bitCount(chosen) != 1 || size % chosen != 0) {
            throw new InputException("An overlap of " + chosen + " does not suit a window of " + size
                    + " samples; give a power of two that divides it.");
        }
        return new Framing(settings.get(SHAPE, shape), size, size / chosen);
    }

    public Stft stft() {
        return new Stft(shape, size, hop);
    }

    public GaborFrame frame(Lanes lanes) {
        return new GaborFrame(lanes, shape, size, hop);
    }
}
