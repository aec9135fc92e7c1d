package io.sunder.dsp;

/** The coefficients of an {@link Stft}, as [frame][bin] with bins from DC to Nyquist. */
@SuppressWarnings("ArrayRecordComponent")
public record Spectrogram(float[][] re, float[][] im) {
    public Spectrogram(int frames, int bins) {
        this(new float[frames][bins], new float[frames][bins]);
    }

    public int frames() {
        return re.length;
    }

    public int bins() {
        return re[0].length;
    }
}
