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

    private record Image(double offset, double gain, boolean reflected) {}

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
    void reflect(Position source, Position listener, double loss, double reach, Reflections sink) {
        Image[] across = images(source.y(), listener.y(), width, loss, reach);
        Image[] up = images(source.z(), listener.z(), height, loss, reach);
        for (Image x : images(source.x(), listener.x(), length, loss, reach)) {
            for (Image y : across) {
                column(x, y, up, reach, sink);
            }
        }
    }

    private static void column(Image x, Image y, Image[] up, double reach, Reflections sink) {
        double level = x.offset * x.offset + y.offset * y.offset;
        for (Image z : up) {
            double distance = Math.sqrt(level + z.offset * z.offset);
            if (distance >= reach) {
                return;
            }
            if (x.reflected || y.reflected || z.reflected) {
                sink.add(x.offset, y.offset, z.offset, distance, x.gain * y.gain * z.gain / distance);
            }
        }
    }

    /** Returns the images along one axis, nearest first. */
    private static Image[] images(double source, double listener, double side, double loss, double reach) {
        List<Image> images = new ArrayList<>();
        int order = (int) Math.ceil(reach / side) + 1;
        for (int cell = -order; cell <= order; cell++) {
            double place = cell * side + (cell % 2 == 0 ? source : side - source);
            images.add(new Image(place - listener, Math.exp(-loss * side * Math.abs(cell)), cell != 0));
        }
        images.sort(Comparator.comparingDouble(image -> Math.abs(image.offset)));
        return images.toArray(Image[]::new);
    }
}
