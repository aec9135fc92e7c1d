package io.sunder.room;

import java.util.ArrayList;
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

    /** Returns about how many images lie within {@code reach} metres. */
    double imagesWithin(double reach) {
        return 4 * Math.PI / 3 * reach * reach * reach / (length * width * height);
    }

    /** Visits every reflection that travels less than {@code reach}, with walls that take {@code loss} nepers a metre. */
    void reflect(Transducer source, Transducer listener, Jitter jitter, double loss, double reach, Reflections sink) {
        Position from = source.place();
        Position to = listener.place();
        Image[] across = images(from.y(), to.y(), width, loss, reach);
        Image[] up = images(from.z(), to.z(), height, loss, reach);
        Paths paths = new Paths(source.directivity(), listener.directivity(), jitter, reach, sink);
        for (Image x : images(from.x(), to.x(), length, loss, reach)) {
            for (Image y : across) {
                paths.column(x, y, up);
            }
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
                    add(x, y, z);
                }
            }
        }

        private void add(Image x, Image y, Image z) {
            long bits = jitter.bits(x.cell, y.cell, z.cell);
            double dx = x.offset + jitter.shift(bits, 0);
            double dy = y.offset + jitter.shift(bits, 1);
            double dz = z.offset + jitter.shift(bits, 2);
            double distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
            if (distance < reach) {
                double patterns = listener.gain(dx, dy, dz, distance)
                        * source.gain(-dx * x.mirror(), -dy * y.mirror(), -dz * z.mirror(), distance);
                sink.add(dx, dy, dz, distance, x.gain * y.gain * z.gain / distance * patterns);
            }
        }
    }

    /** Returns the images along one axis, nearest first. */
    private static Image[] images(double source, double listener, double side, double loss, double reach) {
        List<Image> images = new ArrayList<>();
        int order = (int) Math.ceil(reach / side) + 1;
        for (int cell = -order; cell <= order; cell++) {
            double place = cell * side + (cell % 2 == 0 ? source : side - source);
            images.add(new Image(place - listener, Math.exp(-loss * side * Math.abs(cell)), cell));
        }
        images.sort(Comparator.comparingDouble(image -> Math.abs(image.offset)));
        return images.toArray(Image[]::new);
    }
}
