package io.sunder.cli;

import java.util.Map;

/** The library's messages name its own settings and methods. This puts the flags that stand for them in their place. */
final class FlagWords {
    private static final Map<String, String> METHODS = Map.of(
            "FilterReader.withPositions", "--positions",
            "FilterReader.withAngle", "--angles",
            "FilterReader.withVariables", "--filter-variable",
            "FilterReader.withAxes", "--filter-axes",
            "FilterReader.withArrayRate", "--filter-rate");

    private FlagWords() {}

    static String in(String message) {
        String worded = message.replaceAll("\\bthe setting (?=[a-z])", "--");
        for (Map.Entry<String, String> method : METHODS.entrySet()) {
            worded = worded.replace(method.getKey(), method.getValue());
        }
        return worded;
    }
}
