package io.sunder.method;

import io.sunder.audio.InputException;
import io.sunder.audio.SettingInfo;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Something that a method lets users set: {@code --name value} on the command line. Defaults belong to the methods.
 *
 * @param label what the value looks like in help, or empty for a switch that takes none
 */
public record Setting<T>(String name, String label, String help, Function<String, T> parser) {
    public static Setting<Integer> integer(String name, int min, int max, String help) {
        return new Setting<>(name, "N", help, text -> {
            double value = parse(text);
            if (!(value >= min && value <= max && value == Math.rint(value))) {
                throw refusal(name, text, "a whole number from " + min + " to " + max);
            }
            return (int) value;
        });
    }

    public static Setting<Double> number(String name, String label, double min, double max, String help) {
        return new Setting<>(name, label, help, text -> {
            double value = parse(text);
            if (!(value >= min && value <= max)) {
                throw refusal(name, text, "a number from " + plain(min) + " to " + plain(max));
            }
            return value;
        });
    }

    public static Setting<Boolean> toggle(String name, String help) {
        return new Setting<>(name, "", help, text -> {
            if (!text.equals("true") && !text.equals("false")) {
                throw refusal(name, text, "true or false");
            }
            return text.equals("true");
        });
    }

    /** Returns a choice among the constants of {@code type}, written in lower case with hyphens. */
    public static <E extends Enum<E>> Setting<E> choice(String name, Class<E> type, String help) {
        E[] values = type.getEnumConstants();
        String label = Arrays.stream(values).map(Setting::word).collect(Collectors.joining("|"));
        return new Setting<>(
                name,
                label,
                help,
                text -> Arrays.stream(values)
                        .filter(value -> word(value).equalsIgnoreCase(text)
                                || value.name().equals(text))
                        .findFirst()
                        .orElseThrow(() -> refusal(name, text, "one of " + label.replace("|", ", "))));
    }

    /** Returns the setting called {@code name} among those that {@code owner} takes, or refuses it. */
    public static Setting<?> among(List<Setting<?>> known, String name, String owner) {
        for (Setting<?> candidate : known) {
            if (candidate.name().equals(name)) {
                return candidate;
            }
        }
        throw new InputException(owner + " does not use '" + name + "'; leave it out. It takes "
                + known.stream().map(Setting::name).collect(Collectors.joining(", ")) + ".");
    }

    /** Returns settings as the library's users see them. */
    public static List<SettingInfo> describe(List<Setting<?>> settings) {
        return settings.stream()
                .map(one -> new SettingInfo(one.name, one.label, one.help))
                .toList();
    }

    /** Returns a constant as users write it. */
    public static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static double parse(String text) {
        try {
            return Double.parseDouble(text);
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    private static String plain(double value) {
        return value == Math.rint(value) ? Long.toString((long) value) : Double.toString(value);
    }

    private static InputException refusal(String name, String text, String expected) {
        return new InputException("'" + text + "' is no value for " + name + "; give " + expected + ".");
    }
}
