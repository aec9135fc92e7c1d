package io.sunder.dsp;

/** The shapes of analysis windows, sampled between the integers so that none ends in a zero. */
public enum Window {
    SINE,
    HANN,
    HAMMING,
    BLACKMAN_HARRIS;

    /** Returns the window of this shape whose squares, a {@code hop} apart, add up to {@code sum} everywhere. */
    public float[] tight(int size, int hop, double sum) {
        if (hop < 1 || hop > size) {
            throw new IllegalArgumentException("A hop of " + hop + " does not suit a window of " + size);
        }
        double[] shape = new double[size];
        double[] overlapped = new double[hop];
        for (int n = 0; n < size; n++) {
            shape[n] = at(2 * Math.PI * (n + 0.5) / size);
            overlapped[n % hop] += shape[n] * shape[n];
        }
        float[] window = new float[size];
        for (int n = 0; n < size; n++) {
            window[n] = (float) (shape[n] * Math.sqrt(sum / overlapped[n % hop]));
        }
        return window;
    }

    private double at(double angle) {
        return switch (this) {
            case SINE -> Math.sin(angle / 2);
            case HANN -> 0.5 - 0.5 * Math.cos(angle);
            case HAMMING -> 0.54 - 0.46 * Math.cos(angle);
            case BLACKMAN_HARRIS ->
                0.35875 - 0.48829 * Math.cos(angle) + 0.14128 * Math.cos(2 * angle) - 0.01168 * Math.cos(3 * angle);
        };
    }
}
