package io.sunder.io.pcm;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * How one sample is stored. Integers are left-justified in their bytes, so a 20-bit sample reads as a 24-bit one.
 *
 * @param kind the meaning of the bits
 * @param bytes the container's size, 1 to 8
 * @param order the order of its bytes
 */
record Encoding(Kind kind, int bytes, ByteOrder order) {
    enum Kind {
        SIGNED,
        /** 24 bits in the low three bytes of four, as ALSA records them. */
        LOW_24,
        UNSIGNED,
        FLOAT,
        MU_LAW,
        A_LAW
    }

    boolean isValid() {
        return switch (kind) {
            case SIGNED -> bytes >= 1 && bytes <= 8;
            case LOW_24 -> bytes == 4;
            case FLOAT -> bytes == 4 || bytes == 8;
            case UNSIGNED, MU_LAW, A_LAW -> bytes == 1;
        };
    }

    /**
     * Decodes all of {@code raw} up to its limit into the start of {@code out}. Bulk copies do the common cases,
     * because they are fast before the compiler has warmed up.
     */
    @SuppressWarnings("ByteBufferBackingArray") // The caller allocates it.
    void decode(ByteBuffer raw, float[] out) {
        int count = raw.limit() / bytes;
        raw.order(order);
        if (kind == Kind.FLOAT && bytes == 4) {
            raw.asFloatBuffer().get(out, 0, count);
        } else if (kind == Kind.FLOAT) {
            for (int i = 0; i < count; i++) {
                out[i] = (float) raw.getDouble(8 * i);
            }
        } else if (bytes == 1) {
            decodeBytes(raw.array(), out, count);
        } else if (bytes <= 3) {
            decodeShort(raw.array(), out, count);
        } else {
            decodeLong(raw.array(), out, count);
        }
    }

    private void decodeBytes(byte[] raw, float[] out, int count) {
        for (int i = 0; i < count; i++) {
            out[i] = 0x1p-15f
                    * switch (kind) {
                        case MU_LAW -> expandMuLaw(raw[i]);
                        case A_LAW -> expandALaw(raw[i]);
                        case UNSIGNED -> ((raw[i] & 0xFF) - 128) << 8;
                        default -> raw[i] << 8;
                    };
        }
    }

    /** 16 and 24 bits. */
    private void decodeShort(byte[] raw, float[] out, int count) {
        int size = bytes;
        int step = order == ByteOrder.BIG_ENDIAN ? 1 : -1;
        int top = step == 1 ? 0 : size - 1;
        int thirdMask = size == 3 ? 0xFF : 0;
        int third = step * (size - 1);
        for (int i = 0; i < count; i++, top += size) {
            out[i] = 0x1p-23f * (raw[top] << 16 | (raw[top + step] & 0xFF) << 8 | (raw[top + third] & thirdMask));
        }
    }

    private void decodeLong(byte[] raw, float[] out, int count) {
        boolean big = order == ByteOrder.BIG_ENDIAN;
        for (int i = 0; i < count; i++) {
            long value = 0;
            for (int b = 0; b < bytes; b++) {
                value |= (raw[i * bytes + (big ? b : bytes - 1 - b)] & 0xFFL) << (56 - 8 * b);
            }
            out[i] = 0x1p-63f * (float) (kind == Kind.LOW_24 ? value << 8 : value);
        }
    }

    /** ITU-T G.711: a sign, a 3-bit segment and a 4-bit step, all inverted. */
    private static int expandMuLaw(byte code) {
        int bits = ~code;
        int magnitude = ((((bits & 0x0F) << 3) + 132) << (bits >> 4 & 7)) - 132;
        return (bits & 0x80) != 0 ? -magnitude : magnitude;
    }

    /** ITU-T G.711: as mu-law, but every other bit is inverted and the lowest segment is linear. */
    private static int expandALaw(byte code) {
        int bits = code ^ 0x55;
        int segment = bits >> 4 & 7;
        int step = ((bits & 0x0F) << 4) + 8;
        int magnitude = segment == 0 ? step : (step + 256) << (segment - 1);
        return (bits & 0x80) != 0 ? magnitude : -magnitude;
    }
}
