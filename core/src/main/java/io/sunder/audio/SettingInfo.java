package io.sunder.audio;

/**
 * Something that {@code with(name, value)} can set on a separator or an estimator.
 *
 * @param label what a value looks like, such as {@code MS} or {@code fast|normal|best}; empty for true or false
 * @param help one sentence on what it does
 */
public record SettingInfo(String name, String label, String help) {}
