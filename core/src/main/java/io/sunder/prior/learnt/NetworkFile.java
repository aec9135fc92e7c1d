package io.sunder.prior.learnt;

import io.sunder.audio.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.zip.CRC32;

/**
 * A network's weights as bytes, all big-endian: the mark, then the version, the width and the depth as 32-bit integers,
 * each layer's weights, [output][input], and biases as 32-bit floats, and the CRC-32 of all that.
 */
public final class NetworkFile {
    /** The name of the network in the jar, with its version. */
    public static final String BUILT_IN = "speech-1";

    public static final int MOST_WIDTH = 256;
    public static final int MOST_DEPTH = 5;

    private static final int MARK_BYTES = 8;
    private static final int VERSION = 1;
    private static final int HEADER = MARK_BYTES + 3 * Integer.BYTES;
    private static final int MOST_BYTES = 8 << 20;

    private NetworkFile() {}

    /** Read when it is first asked for. */
    private static final class BuiltIn {
        static final Network NETWORK = resource(BUILT_IN, Network.Task.DENOISING);
    }

    /** Reads weights that are in the jar. */
    public static Network resource(String name, Network.Task task) {
        try (InputStream in = NetworkFile.class.getResourceAsStream(name + ".prior")) {
            return decode(
                    Objects.requireNonNull(in, "The jar lacks its weights.").readAllBytes(), name, task);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Network builtIn() {
        return BuiltIn.NETWORK;
    }

    /** Returns the built-in network by its name, or reads a user's file, or refuses it. */
    public static Network read(String file) {
        if (file.equals(BUILT_IN)) {
            return builtIn();
        }
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            return decode(in.readNBytes(MOST_BYTES), file, Network.Task.DENOISING);
        } catch (IOException | InvalidPathException e) {
            throw new InputException(
                    "'" + file + "' is no value for prior, as no such file can be read; give auto, garrote, " + BUILT_IN
                            + ", or a file that 'lab/run train' wrote.");
        }
    }

    public static byte[] encode(Network network) {
        ByteBuffer bytes = ByteBuffer.allocate(size(network));
        bytes.put(mark(network.task)).putInt(VERSION).putInt(network.width).putInt(network.blocks.size());
        var floats = bytes.asFloatBuffer();
        for (Layer layer : network.layers()) {
            for (int k = 0; k < layer.weights().length; k++) {
                floats.put(layer.weight(k / layer.inputs(), k % layer.inputs()));
            }
            floats.put(layer.biases());
        }
        return bytes.putInt(bytes.capacity() - Integer.BYTES, checksum(bytes.array()))
                .array();
    }

    public static Network decode(byte[] file, String name, Network.Task task) {
        if (file.length < HEADER || !Arrays.equals(file, 0, MARK_BYTES, mark(task), 0, MARK_BYTES)) {
            throw new InputException(name + " is not a prior; give a file that 'lab/run train' wrote.");
        }
        ByteBuffer bytes = ByteBuffer.wrap(file).position(MARK_BYTES);
        int version = bytes.getInt(), width = bytes.getInt(), depth = bytes.getInt();
        if (bytes.getInt(file.length - Integer.BYTES) != checksum(file)) {
            throw damaged(name);
        }
        if (version != VERSION) {
            throw new InputException(name + " is a prior of version " + version + ", and this Sunder reads version "
                    + VERSION + "; update Sunder, or train it again.");
        }
        if (!isPossible(width, depth)) {
            throw damaged(name);
        }
        Network network = new Network(task, width, depth);
        if (file.length != size(network)) {
            throw damaged(name);
        }
        float[] floats = new float[(file.length - HEADER) / Float.BYTES - 1];
        bytes.asFloatBuffer().get(floats);
        for (float value : floats) {
            if (!Float.isFinite(value)) {
                throw damaged(name);
            }
        }
        int at = 0;
        for (Layer layer : network.layers()) {
            for (int k = 0; k < layer.weights().length; k++) {
                layer.setWeight(k / layer.inputs(), k % layer.inputs(), floats[at++]);
            }
            System.arraycopy(floats, at, layer.biases(), 0, layer.outputs());
            at += layer.outputs();
        }
        return network;
    }

    private static byte[] mark(Network.Task task) {
        return (task == Network.Task.DENOISING ? "SUNDERPR" : "SUNDERFU").getBytes(StandardCharsets.US_ASCII);
    }

    public static boolean isPossible(int width, int depth) {
        return width > 0 && width <= MOST_WIDTH && width % 4 == 0 && depth > 0 && depth <= MOST_DEPTH;
    }

    private static InputException damaged(String name) {
        return new InputException("The prior " + name + " is damaged or cut short; copy it again, or train it again.");
    }

    private static int size(Network network) {
        int floats = network.layers().stream()
                .mapToInt(layer -> layer.weights().length + layer.biases().length)
                .sum();
        return HEADER + floats * Float.BYTES + Integer.BYTES;
    }

    private static int checksum(byte[] file) {
        CRC32 crc = new CRC32();
        crc.update(file, 0, file.length - Integer.BYTES);
        return (int) crc.getValue();
    }
}
