package io.sunder.run;

import io.sunder.io.SampleFormat;
import io.sunder.method.Method;
import io.sunder.pipeline.Catalogue;
import io.sunder.separate.Separator;
import io.sunder.separate.Separators;
import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * How to separate and what to write, whatever the recording.
 *
 * @param settings the method's settings that the user gave, by name
 * @param history whether the solver's history is wanted even without a report
 */
public record Recipe(
        String method,
        Map<String, String> settings,
        boolean images,
        boolean residual,
        SampleFormat format,
        boolean report,
        boolean history)
        implements Serializable {
    /** The setting of the methods that watch their objective only on request, since that takes time. */
    public static final String HISTORY = "history";

    public Recipe {
        settings = Collections.unmodifiableMap(new TreeMap<>(settings));
    }

    public Recipe withMethod(String method) {
        return new Recipe(method, settings, images, residual, format, report, history);
    }

    /** Returns the separator; refuses an unknown method, and a setting that the method does not use. */
    public Separator separator() {
        Separator separator = Separators.named(method).withImages(images).withResidual(residual);
        for (Map.Entry<String, String> setting : allSettings().entrySet()) {
            separator = separator.with(setting.getKey(), setting.getValue());
        }
        return separator;
    }

    /** Returns the user's settings and those that the outputs call for. */
    public Map<String, String> allSettings() {
        Map<String, String> all = new TreeMap<>(settings);
        if ((report || history)
                && implementation().settings().stream()
                        .anyMatch(setting -> setting.name().equals(HISTORY))) {
            all.put(HISTORY, "true");
        }
        return all;
    }

    /** Returns the method itself. */
    public Method implementation() {
        return methodNamed(method);
    }

    /** Refuses an unknown name as the library does, with the valid ones. */
    public static Method methodNamed(String name) {
        return Catalogue.methods()
                .get(Separators.names().indexOf(Separators.named(name).name()));
    }
}
