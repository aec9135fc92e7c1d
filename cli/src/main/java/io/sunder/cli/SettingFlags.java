package io.sunder.cli;

import io.sunder.audio.SettingInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Flags that stand for the settings of a method or an estimator. */
final class SettingFlags {
    private final Map<String, OptionSpec> flags = new LinkedHashMap<>();

    /** Adds a flag for each setting that has none yet. */
    void add(CommandSpec spec, List<SettingInfo> settings, boolean hidden) {
        for (SettingInfo setting : settings) {
            if (!flags.containsKey(setting.name())) {
                OptionSpec.Builder flag = OptionSpec.builder("--" + setting.name())
                        .hidden(hidden)
                        .description(setting.help().replace("%", "%%"))
                        .type(setting.label().isEmpty() ? boolean.class : String.class);
                flags.put(
                        setting.name(), (setting.label().isEmpty() ? flag : flag.paramLabel(setting.label())).build());
                spec.addOption(flags.get(setting.name()));
            }
        }
    }

    /** Returns the values that were given, by the setting's name. */
    Map<String, Object> given() {
        Map<String, Object> values = new LinkedHashMap<>();
        flags.forEach((name, flag) -> {
            if (!flag.originalStringValues().isEmpty()) {
                values.put(name, flag.getValue());
            }
        });
        return values;
    }

    /** Returns {@code target} with each value that was given set on it. */
    <T> T setOn(T target, Setter<T> setter) {
        for (Map.Entry<String, Object> value : given().entrySet()) {
            target = setter.with(target, value.getKey(), value.getValue());
        }
        return target;
    }

    @FunctionalInterface
    interface Setter<T> {
        T with(T target, String setting, Object value);
    }
}
