package io.sunder.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A plot's axis.
 *
 * @param place where a value lies, from 0 at one end to 1 at the other
 */
public record PlotAxis(String title, DoubleUnaryOperator place, List<Tick> ticks) {
    /** As many as fit on a phone. */
    private static final int MAX_STEPS = 6;

    public record Tick(double value, String label) {}

    public static PlotAxis linear(String title, double from, double to) {
        return even(title, from, to, roundStep((to - from) / MAX_STEPS));
    }

    /** Returns an axis of whole numbers from 1. */
    static PlotAxis count(String title, int last) {
        return even(title, 1, Math.max(2, last), Math.max(1, roundStep((double) last / MAX_STEPS)));
    }

    public static PlotAxis logarithmic(String title, double from, double to) {
        double low = Math.floor(Math.log10(from));
        double high = Math.max(low + 1, Math.ceil(Math.log10(to)));
        List<Tick> ticks = new ArrayList<>();
        for (double power = low; power <= high; power += Math.ceil((high - low) / MAX_STEPS)) {
            ticks.add(new Tick(Math.pow(10, power), plain(Math.pow(10, power))));
        }
        return new PlotAxis(title, value -> (Math.log10(value) - low) / (high - low), ticks);
    }

    /** Returns this axis with its ticks at these values. */
    public PlotAxis at(List<? extends Number> values) {
        return new PlotAxis(
                title,
                place,
                values.stream()
                        .map(it -> new Tick(it.doubleValue(), plain(it.doubleValue())))
                        .toList());
    }

    double at(double value) {
        return place.applyAsDouble(value);
    }

    private static PlotAxis even(String title, double from, double to, double step) {
        List<Tick> ticks = new ArrayList<>();
        double first = Math.ceil(from / step);
        for (int i = 0; i <= MAX_STEPS && (first + i) * step <= to + step * 1e-9; i++) {
            ticks.add(new Tick((first + i) * step, plain((first + i) * step)));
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
