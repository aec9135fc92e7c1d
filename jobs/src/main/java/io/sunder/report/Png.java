package io.sunder.report;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;

/** Writes PNG with a palette. ImageIO would need the desktop libraries, which small runtimes and servers lack. */
final class Png {
    private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1A, '\n'};
    private static final byte BITS = 8;
    private static final byte INDEXED = 3;

    private Png() {}

    /** Encodes {@code pixels}, [row from the top][column], as indices into {@code palette}: red, green, blue, red... */
    static byte[] encode(byte[][] pixels, byte[] palette) throws IOException {
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        try (DeflaterOutputStream deflated = new DeflaterOutputStream(data)) {
            for (byte[] row : pixels) {
                deflated.write(0); // No filter.
                deflated.write(row);
            }
        }
        ByteBuffer header = ByteBuffer.allocate(13).putInt(pixels[0].length).putInt(pixels.length);
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        png.writeBytes(SIGNATURE);
        png.writeBytes(chunk("IHDR", header.put(BITS).put(INDEXED).array()));
        png.writeBytes(chunk("PLTE", palette));
        png.writeBytes(chunk("IDAT", data.toByteArray()));
        png.writeBytes(chunk("IEND", new byte[0]));
        return png.toByteArray();
    }

    private static byte[] chunk(String type, byte[] body) {
        ByteBuffer chunk = ByteBuffer.allocate(body.length + 12).putInt(body.length);
        chunk.put(type.getBytes(StandardCharsets.US_ASCII)).put(body);
        CRC32 check = new CRC32();
        check.update(chunk.array(), 4, body.length + 4);
        return chunk.putInt((int) check.getValue()).array();
    }
}
