package io.sunder.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * A plot's axis.
 *
 * @param place where a value lies, from 0 at one end to 1 at the other
 */
record PlotAxis(String title, DoubleUnaryOperator place, List<Tick> ticks) {
    /** As many as fit on a phone. */
    private static final int MAX_STEPS = 6;

    private static final int[] CLOCK_STEPS = {15, 30, 60, 120, 300, 600, 900, 1800, 3600};

    record Tick(double value, String label) {}

    static PlotAxis linear(String title, double from, double to) {
        return even(title, from, to, roundStep((to - from) / MAX_STEPS), PlotAxis::plain);
    }

    /** Returns an axis of whole numbers from 1. */
    static PlotAxis count(String title, int last) {
        return even(title, 1, Math.max(2, last), Math.max(1, roundStep((double) last / MAX_STEPS)), PlotAxis::plain);
    }

    static PlotAxis logarithmic(String title, double from, double to) {
        double low = Math.floor(Math.log10(from));
        double high = Math.max(low + 1, Math.ceil(Math.log10(to)));
        List<Tick> ticks = new ArrayList<>();
        for (double power = low; power <= high; power += Math.ceil((high - low) / MAX_STEPS)) {
            ticks.add(new Tick(Math.pow(10, power), plain(Math.pow(10, power))));
        }
        return new PlotAxis(title, value -> (Math.log10(value) - low) / (high - low), ticks);
    }

    static PlotAxis time(double seconds) {
        if (seconds <= 60) {
            return linear("s", 0, seconds);
        }
        double step = 3600 * Math.ceil(seconds / 3600 / MAX_STEPS);
        for (int i = CLOCK_STEPS.length - 1; i >= 0 && CLOCK_STEPS[i] * MAX_STEPS >= seconds; i--) {
            step = CLOCK_STEPS[i];
        }
        return even("", 0, seconds, step, PlotAxis::clock);
    }

    /** Returns a mel axis, which gives voices and instruments most of the height at any sample rate. */
    static PlotAxis frequency(double nyquist) {
        DoubleUnaryOperator place = hertz -> Math.log1p(hertz / 700) / Math.log1p(nyquist / 700);
        List<Tick> ticks = new ArrayList<>(List.of(new Tick(0, "0")));
        for (double hertz = 250; hertz <= nyquist; hertz *= 2) {
            double last = ticks.get(ticks.size() - 1).value();
            if (place.applyAsDouble(hertz) - place.applyAsDouble(last) > 0.15) {
                ticks.add(new Tick(hertz, plain(hertz / 1000)));
            }
        }
        return new PlotAxis("kHz", place, ticks);
    }

    /** Returns m:ss, or h:mm:ss from an hour on. */
    static String clock(double seconds) {
        long whole = (long) seconds;
        return whole < 3600
                ? Html.format("%d:%02d", whole / 60, whole % 60)
                : Html.format("%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
    }

    double at(double value) {
        return place.applyAsDouble(value);
    }

    private static PlotAxis even(String title, double from, double to, double step, DoubleFunction<String> label) {
        List<Tick> ticks = new ArrayList<>();
        double first = Math.ceil(from / step);
        for (int i = 0; i <= MAX_STEPS && (first + i) * step <= to + step * 1e-9; i++) {
            ticks.add(new Tick((first + i) * step, label.apply((first + i) * step)));
        }
        return new PlotAxis(title, value -> (value - from) / (to - from), ticks);
    }

    /** Returns the least of 1, 2, 5, 10, 20... that is at least {@code least}. */
    private static double roundStep(double least) {
        double unit = Math.pow(10, Math.floor(Math.log10(least)));
        double ratio = least / unit;
        return unit * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
    }

    private static String plain(double value) {
        BigDecimal rounded = new BigDecimal(value, new MathContext(4)).stripTrailingZeros();
        boolean moderate = value == 0 || (Math.abs(value) >= 0.00099 && Math.abs(value) < 1e5);
        return (moderate
                        ? rounded.toPlainString()
                        : rounded.toString().replace("E+", "e").replace('E', 'e'))
                .replace('-', '−');
    }
}
