package io.sunder.room;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The mirror images of a source in a box (Allen and Berkley, 1979).
 *
 * <p>Each pair of walls absorbs in proportion to the distance between them, so sound loses as much per metre along any
 * axis. With equal walls, sound along the longest axis would outlast the rest and the decay would have no one slope.
 */
record Shoebox(double length, double width, double height) {
    static final double SPEED_OF_SOUND = 343;

    /** Takes one reflection: where its image lies as seen from the listener, and its amplitude. */
    @FunctionalInterface
    interface Reflections {
        void add(double x, double y, double z, double distance, double amplitude);
    }

    private record Image(double offset, double gain, int cell) {
        /** An odd number of reflections turns the source round. */
        int mirror() {
            return 1 - 2 * (cell & 1);
        }
    }

    boolean contains(Position point) {
        return point.x() > 0
                && point.x() < length
                && point.y() > 0
                && point.y() < width
                && point.z() > 0
                && point.z() < height;
    }

    /** Returns the distance from a point inside to the nearest wall. */
    double clearance(Position point) {
        return Math.min(
                Math.min(Math.min(point.x(), length - point.x()), Math.min(point.y(), width - point.y())),
                Math.min(point.z(), height - point.z()));
    }

    /** Returns about how many images lie within {@code reach} metres. */
    double imagesWithin(double reach) {
        return 4 * Math.PI / 3 * reach * reach * reach / (length * width * height);
    }

    /** Visits every reflection that travels less than {@code reach}, with walls that take {@code loss} nepers a metre. */
    void reflect(Transducer source, Transducer listener, Jitter jitter, double loss, double reach, Reflections sink) {
        Position from = source.place();
        Position to = listener.place();
        Image[] across = nearestFirst(from.y(), to.y(), width, loss, reach);
        Image[] up = nearestFirst(from.z(), to.z(), height, loss, reach);
        Paths paths = new Paths(source.directivity(), listener.directivity(), jitter, reach, sink);
        for (Image x : nearestFirst(from.x(), to.x(), length, loss, reach)) {
            for (Image y : across) {
                paths.column(x, y, up);
            }
        }
    }

    /** Does the same for these images alone. */
    void reflect(
            List<ThinnedImages.Cell> cells,
            Transducer source,
            Transducer listener,
            Jitter jitter,
            double loss,
            double reach,
            Reflections sink) {
        Position from = source.place();
        Position to = listener.place();
        Image[] xs = images(from.x(), to.x(), length, loss, reach);
        Image[] ys = images(from.y(), to.y(), width, loss, reach);
        Image[] zs = images(from.z(), to.z(), height, loss, reach);
        Paths paths = new Paths(source.directivity(), listener.directivity(), jitter, reach, sink);
        for (ThinnedImages.Cell cell : cells) {
            paths.add(
                    xs[xs.length / 2 + cell.a()],
                    ys[ys.length / 2 + cell.b()],
                    zs[zs.length / 2 + cell.c()],
                    cell.weight());
        }
    }

    private record Paths(Directivity source, Directivity listener, Jitter jitter, double reach, Reflections sink) {
        void column(Image x, Image y, Image[] up) {
            double level = x.offset * x.offset + y.offset * y.offset;
            for (Image z : up) {
                if (Math.sqrt(level + z.offset * z.offset) >= reach) {
                    return;
                }
                if (x.cell != 0 || y.cell != 0 || z.cell != 0) {
                    add(x, y, z, 1);
                }
            }
        }

        void add(Image x, Image y, Image z, double weight) {
            long bits = jitter.bits(x.cell, y.cell, z.cell);
            double dx = x.offset + jitter.shift(bits, 0);
            double dy = y.offset + jitter.shift(bits, 1);
            double dz = z.offset + jitter.shift(bits, 2);
            double distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
            if (distance < reach) {
                double patterns = listener.gain(dx, dy, dz, distance)
                        * source.gain(-dx * x.mirror(), -dy * y.mirror(), -dz * z.mirror(), distance);
                sink.add(dx, dy, dz, distance, x.gain * y.gain * z.gain / distance * patterns * weight);
            }
        }
    }

    /** Returns the most boxes of this side that an image within reach may be away. */
    static int order(double side, double reach) {
        return (int) Math.ceil(reach / side) + 1;
    }

    private static Image[] nearestFirst(double source, double listener, double side, double loss, double reach) {
        Image[] images = images(source, listener, side, loss, reach);
        Arrays.sort(images, Comparator.comparingDouble(image -> Math.abs(image.offset)));
        return images;
    }

    /** Returns the images along one axis, by their cells. */
    private static Image[] images(double source, double listener, double side, double loss, double reach) {
        List<Image> images = new ArrayList<>();
        int order = order(side, reach);
        for (int cell = -order; cell <= order; cell++) {
            double place = cell * side + (cell % 2 == 0 ? source : side - source);
            images.add(new Image(place - listener, Math.exp(-loss * side * Math.abs(cell)), cell));
        }
        return images.toArray(Image[]::new);
    }
}
