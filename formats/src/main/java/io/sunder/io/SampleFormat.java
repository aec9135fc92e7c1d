package io.sunder.io;

/** How a WAV file that Sunder writes stores its samples. Integers are rounded to the nearest, without dither. */
public enum SampleFormat {
    /** 32-bit floating point, which keeps every sample exactly, beyond full scale too. */
    FLOAT_32(32),
    /** 24-bit integers. */
    PCM_24(24),
    /** 16-bit integers. */
    PCM_16(16);

    final int bits;

    SampleFormat(int bits) {
        this.bits = bits;
    }
}
