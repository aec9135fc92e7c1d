package io.sunder.io.flac;

import io.sunder.audio.InputException;
import io.sunder.io.file.InputFile;
import java.util.Arrays;

/** Decodes FLAC frames one after another. Samples are 64-bit, since predictions and side channels outgrow 32. */
final class FrameReader {
    /** What the STREAMINFO block says, and every frame must repeat. */
    record Format(int sampleRate, int channelCount, int bits) {}

    private static final int SYNC = 0x7FFC;
    private static final int LEFT_SIDE = 8;
    private static final int SIDE_RIGHT = 9;
    private static final int MID_SIDE = 10;
    // By their codes in a frame's header; 0 stands for "as in STREAMINFO".
    private static final int[] RATES = {0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000
    };
    private static final int[] DEPTHS = {0, 8, 12, -1, 16, 20, 24, 32};
    private static final long[][] FIXED_PREDICTORS = {{}, {1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}};

    private final InputFile file;
    private final Format format;
    private final BitReader in;
    private final boolean restoring;
    private final long[] coefficients = new long[32];
    /** [channel][sample] of the last frame. */
    private long[][] samples;

    private long frameStart;
    private long number;
    private int length;

    /** Starts at a frame's position. Unless {@code restoring}, frames are only checked, which is faster. */
    FrameReader(InputFile file, Format format, long position, boolean restoring) {
        this.file = file;
        this.format = format;
        this.in = new BitReader(file, position);
        this.restoring = restoring;
        this.samples = new long[format.channelCount()][0];
    }

    long position() {
        return in.position();
    }

    /** Returns the last frame's number, or that of its first sample: encoders may count either. */
    long number() {
        return number;
    }

    long[] samples(int channel) {
        return samples[channel];
    }

    /** Reads the next frame and returns its samples per channel. */
    int next() {
        frameStart = in.position();
        int layout = header();
        if (samples[0].length < length) {
            samples = new long[samples.length][length];
        }
        int side = layout < LEFT_SIDE ? -1 : layout == SIDE_RIGHT ? 0 : 1;
        for (int c = 0; c < samples.length; c++) {
            subframe(samples[c], format.bits() + (c == side ? 1 : 0));
        }
        if (!in.checksumHolds()) {
            throw damaged("fails its checksum");
        }
        if (restoring && side >= 0) {
            toLeftAndRight(layout, samples[0], samples[1]);
        }
        return length;
    }

    private int header() {
        if (in.bits(15) != SYNC) {
            throw damaged("is missing");
        }
        in.bits(1);
        int lengthCode = in.bits(4);
        int rateCode = in.bits(4);
        int layout = in.bits(4);
        int bits = DEPTHS[in.bits(3)];
        check(in.bits(1) == 0 && lengthCode != 0 && rateCode != 15 && layout <= MID_SIDE);
        number = codedNumber();
        length = switch (lengthCode) {
            case 1 -> 192;
            case 2, 3, 4, 5 -> 144 << lengthCode;
            case 6 -> in.bits(8) + 1;
            case 7 -> in.bits(16) + 1;
            default -> 1 << lengthCode;
        };
        int rate = switch (rateCode) {
            case 12 -> 1000 * in.bits(8);
            case 13 -> in.bits(16);
            case 14 -> 10 * in.bits(16);
            default -> RATES[rateCode];
        };
        in.bits(8); // The header's CRC-8, which the frame's CRC-16 makes redundant.
        if ((rate != 0 && rate != format.sampleRate())
                || (bits != 0 && bits != format.bits())
                || (layout < LEFT_SIDE ? layout + 1 : 2) != format.channelCount()) {
            throw damaged("has another rate, depth or channel count than the file");
        }
        return layout;
    }

    /** Reads a number of up to 36 bits, coded as UTF-8 codes a letter. */
    private long codedNumber() {
        int first = in.bits(8);
        int bytes = Integer.numberOfLeadingZeros(~first << 24);
        check(bytes != 1 && bytes <= 7);
        long value = first & 0x7F >> bytes;
        for (int i = 1; i < bytes; i++) {
            value = value << 6 | (in.bits(8) & 0x3F);
        }
        return value;
    }

    private void subframe(long[] out, int fullBits) {
        int type = in.bits(7);
        long wasted = in.bits(1) == 0 ? 0 : in.unary() + 1;
        check(wasted < fullBits);
        int bits = fullBits - (int) wasted;
        if (type == 0) {
            Arrays.fill(out, 0, length, in.signed(bits));
        } else if (type == 1) {
            verbatim(out, 0, length, bits);
        } else if (type >= 8 && type <= 12) {
            int order = type - 8;
            verbatim(out, 0, order, bits);
            residual(out, order);
            predict(out, FIXED_PREDICTORS[order], order, 0);
        } else {
            check(type >= 32 && type < 64);
            int order = type - 31;
            verbatim(out, 0, order, bits);
            int precision = in.bits(4) + 1;
            int shift = (int) in.signed(5);
            check(precision < 16 && shift >= 0);
            for (int j = 0; j < order; j++) {
                coefficients[j] = in.signed(precision);
            }
            residual(out, order);
            predict(out, coefficients, order, shift);
        }
        for (int i = 0; wasted > 0 && i < length; i++) {
            out[i] <<= wasted;
        }
    }

    private void verbatim(long[] out, int from, int to, int bits) {
        check(to <= length);
        for (int i = from; i < to; i++) {
            out[i] = in.signed(bits);
        }
    }

    private void residual(long[] out, int order) {
        int parameterBits = 4 + in.bits(2);
        int partitionOrder = in.bits(4);
        int size = length >> partitionOrder;
        check(parameterBits <= 5 && size << partitionOrder == length && size >= order);
        for (int start = 0; start < length; start += size) {
            int parameter = in.bits(parameterBits);
            if (parameter == (1 << parameterBits) - 1) {
                verbatim(out, Math.max(start, order), start + size, in.bits(5));
            } else {
                in.rice(parameter, out, Math.max(start, order), start + size);
            }
        }
    }

    private void predict(long[] out, long[] weights, int order, int shift) {
        for (int i = order; restoring && i < length; i++) {
            long sum = 0;
            for (int j = 0; j < order; j++) {
                sum += weights[j] * out[i - 1 - j];
            }
            out[i] += sum >> shift;
        }
    }

    private void toLeftAndRight(int layout, long[] first, long[] second) {
        for (int i = 0; i < length; i++) {
            if (layout == LEFT_SIDE) {
                second[i] = first[i] - second[i];
            } else if (layout == SIDE_RIGHT) {
                first[i] += second[i];
            } else {
                // The mid channel lost its lowest bit, which equals the side's.
                long right = first[i] - (second[i] >> 1);
                first[i] = right + second[i];
                second[i] = right;
            }
        }
    }

    private void check(boolean valid) {
        if (!valid) {
            throw damaged("breaks the rules of FLAC");
        }
    }

    InputException damaged(String predicate) {
        return file.damaged("the frame at byte " + frameStart + " " + predicate);
    }
}
