package io.sunder.method;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The settings that a user gave, as text by name. */
public record Settings(Map<String, String> given) {
    public static final Settings NONE = new Settings(Map.of());

    public static final Setting<Effort> EFFORT = Setting.choice("effort", Effort.class, "Trades time for quality.");
    public static final Setting<Double> WINDOW =
            Setting.number("window", "MS", 1, 2000, "Length of the analysis window, in milliseconds.");
    public static final Setting<Integer> ITERATIONS =
            Setting.integer("iterations", 1, 1_000_000, "The most iterations to run.");

    /** How much time a method may spend. */
    public enum Effort {
        FAST,
        NORMAL,
        BEST
    }

    public Settings {
        given = Map.copyOf(given);
    }

    public Settings with(Setting<?> setting, Object value) {
        String text = value.toString();
        var unused = setting.parser().apply(text);
        Map<String, String> more = new HashMap<>(given);
        more.put(setting.name(), text);
        return new Settings(more);
    }

    public <T> Optional<T> find(Setting<T> setting) {
        return Optional.ofNullable(given.get(setting.name())).map(setting.parser());
    }

    public <T> T get(Setting<T> setting, T fallback) {
        return find(setting).orElse(fallback);
    }
}
