package io.sunder.learnt;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.exec.Workers;
import io.sunder.kernel.Product;
import io.sunder.kernel.Products;
import io.sunder.linalg.Rows;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Convolutions along time, as lab/networks trains and stores them. Beyond the ends there are zeros. Threads share it. */
public final class ConvolutionalNetwork {
    private static final byte[] MAGIC = "SUNDERCN".getBytes(StandardCharsets.US_ASCII);

    /** Frames in one product, whose inputs then stay in the cache. */
    private static final int BATCH = Product.TILE * LANES;

    private enum Kind {
        LINEAR,
        RECTIFIED,
        RESIDUAL
    }

    private final List<Layer> layers = new ArrayList<>();

    /** Reads the contents of a network file. */
    public ConvolutionalNetwork(byte[] file) {
        if (!Arrays.equals(Arrays.copyOf(file, MAGIC.length), MAGIC)) {
            throw new IllegalArgumentException("Not a network file");
        }
        ByteBuffer bytes = ByteBuffer.wrap(file).position(MAGIC.length);
        for (int count = bytes.getInt(); count > 0; count--) {
            layers.add(new Layer(bytes));
        }
    }

    static ConvolutionalNetwork builtIn(String name) {
        try (InputStream in = ConvolutionalNetwork.class.getResourceAsStream(name + ".network")) {
            return new ConvolutionalNetwork(Objects.requireNonNull(in, name).readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Takes and returns [frame][channel]. A layer with a stride leaves fewer frames. */
    public float[][] apply(float[][] inputs, Workers workers) {
        int margin = layers.stream().mapToInt(Layer::reach).max().orElseThrow();
        Planes planes = new Planes(inputs[0].length, inputs.length, margin);
        for (int t = 0; t < inputs.length; t++) {
            for (int c = 0; c < planes.channels; c++) {
                planes.values[planes.at(c, t)] = inputs[t][c];
            }
        }
        for (Layer layer : layers) {
            planes = layer.apply(planes, workers);
        }
        float[][] outputs = new float[planes.frames][planes.channels];
        for (int t = 0; t < outputs.length; t++) {
            for (int c = 0; c < planes.channels; c++) {
                outputs[t][c] = planes.values[planes.at(c, t)];
            }
        }
        return outputs;
    }

    /** Channels end to end, each as whole batches between margins of zeros. */
    private static final class Planes {
        final int channels;
        final int frames;
        final int margin;
        final int batches;
        final float[] values;

        Planes(int channels, int frames, int margin) {
            this.channels = channels;
            this.frames = frames;
            this.margin = (margin + LANES - 1) / LANES * LANES;
            batches = (frames + BATCH - 1) / BATCH;
            values = new float[at(channels, 0)];
        }

        int at(int channel, int frame) {
            // An odd number of rows, so that the channels fall into different sets of the cache.
            return channel * (batches * BATCH + 2 * margin + LANES) + margin + frame;
        }

        Planes everyNth(int stride) {
            Planes fewer = new Planes(channels, (frames + stride - 1) / stride, margin);
            for (int c = 0; c < channels; c++) {
                for (int t = 0; t < fewer.frames; t++) {
                    fewer.values[fewer.at(c, t)] = values[at(c, t * stride)];
                }
            }
            return fewer;
        }
    }

    private static final class Layer {
        private final Kind kind;
        private final int inputs;
        private final int taps;
        private final int dilation;
        private final int stride;
        private final float[] weights;
        private final float[] biases;

        @SuppressWarnings("EnumOrdinal") // The file numbers the kinds in this order.
        Layer(ByteBuffer bytes) {
            kind = Kind.values()[bytes.getInt()];
            inputs = bytes.getInt();
            biases = new float[bytes.getInt()];
            taps = bytes.getInt();
            dilation = bytes.getInt();
            stride = bytes.getInt();
            Product layout = new Product(new int[taps * inputs], new int[biases.length], Product.TILE, LANES);
            weights = new float[biases.length * taps * inputs];
            for (int i = 0; i < weights.length; i++) {
                weights[layout.weightAt(i / (taps * inputs), i % (taps * inputs))] = fromHalf(bytes.getShort());
            }
            for (int i = 0; i < biases.length; i++) {
                biases[i] = fromHalf(bytes.getShort());
            }
        }

        private static float fromHalf(short bits) {
            return Float.intBitsToFloat((bits & 0x8000) << 16 | (bits & 0x7fff) << 13) * 0x1p112f;
        }

        int reach() {
            return taps / 2 * dilation;
        }

        Planes apply(Planes in, Workers workers) {
            Planes out = new Planes(biases.length, in.frames, in.margin);
            int[] from = new int[taps * inputs], to = new int[biases.length];
            Arrays.setAll(from, i -> in.at(i % inputs, i / inputs * dilation - reach()));
            Arrays.setAll(to, c -> out.at(c, 0));
            Product shape = new Product(from, to, Product.TILE, LANES);
            Products.Store store = kind == Kind.LINEAR ? Products.Store.SET : Products.Store.RECTIFY;
            workers.forEach(
                    in.batches,
                    (batch, worker) -> Products.get()
                            .multiply(
                                    shape,
                                    weights,
                                    biases,
                                    in.values,
                                    batch * BATCH,
                                    store,
                                    out.values,
                                    batch * BATCH));
            for (int c = 0; c < biases.length; c++) {
                Arrays.fill(out.values, out.at(c, in.frames), out.at(c, in.batches * BATCH), 0);
            }
            if (kind == Kind.RESIDUAL) {
                Rows.addScaled(out.values, 1, in.values);
            }
            return stride == 1 ? out : out.everyNth(stride);
        }
    }
}
