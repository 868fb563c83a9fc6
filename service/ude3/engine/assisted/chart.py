"""The coordinates in which designs are modelled.

A *frame* is one way to give a model its inputs: as the variables were declared, or as logarithms, in which a power
law is linear. In each frame a choice is one column for each of its labels and each of its properties, so that no
order is assumed, and a label that was never tried is judged by its properties.
"""

import numpy as np

from ude3.engine.arrays import Floats, Ints
from ude3.engine.space import Space

LOGARITHMS = 1  # that frame, if any variable has one that was not declared
LABEL_BESIDE_PROPERTIES = 0.3  # its weight: what the properties can explain, they should
LOG_OFFSET = 0.01  # added before taking the logarithm of a variable that starts at 0, as a share of its range


class Chart:
    @np.errstate(all="ignore")
    def __init__(self, space: Space) -> None:
        self.space = space
        self.first, self.last = space.to_unit(space.snap(np.array([space.low, space.high])))  # the ends' places
        self.ordered = np.flatnonzero(~space.unordered)
        axes = [space.axes[column] for column in self.ordered.tolist()]

        # An ordered gene is a straight function of its value, or of the logarithm if it was declared `log`.
        self._is_log = np.array([axis.log and not axis.values for axis in axes], dtype=bool)
        self._lists = {index: np.array(axis.values, float) for index, axis in enumerate(axes) if axis.values}
        self.has_lists = bool(self._lists)
        step = np.array([axis.step or 1.0 for axis in axes])
        zero = np.array([axis.low if axis.step else 0.0 for axis in axes])
        low, span = space.low[self.ordered], (space.high - space.low)[self.ordered]
        self._base = np.where(self._is_log, low + np.log(step), zero + step * low)
        self._rate = np.where(self._is_log, span, step * span)

        least, most = np.array([axis.low for axis in axes], float), np.array([axis.high for axis in axes], float)
        self._offset = np.where(least == 0, LOG_OFFSET * most, 0.0)
        self._floor = np.where(least >= 0, (least + self._offset) / 100, 1.0)  # for results from outside the box
        has_positive_properties = any((table > 0).all(axis=0).any() for table in space.properties.values())
        self._logged = [self._is_log]  # for each frame, which of the ordered variables are logarithms in it
        if ((least >= 0) & ~self._is_log).any() or has_positive_properties:
            self._logged.append(least >= 0)
        if self._is_log.any():
            self._logged.append(np.zeros(len(axes), dtype=bool))
        self._in_logs = np.array(self._logged)[:, None]
        ends = self._ordered_inputs(np.array([self.first, self.last]))[0]
        self._start, self._range = ends[:, :1], np.maximum(ends[:, 1:] - ends[:, :1], np.finfo(float).tiny)
        self.frames = len(self._logged)

        self._choices = {column: self._choice_inputs(column) for column in np.flatnonzero(space.unordered).tolist()}
        weights = [np.ones(len(axes)), *map(self._choice_weights, self._choices)]
        self.weights: Floats = np.concatenate(weights)  # of the inputs
        self.freedom = len(axes) + int((space.counts[space.unordered] - 1).sum())  # how many of them are independent

    def inputs(self, unit: Floats) -> tuple[Floats, Floats]:
        """Of shape (frames, points, inputs), each spanning 1 over the box; and the slopes of the ordered ones."""
        inputs, slopes = self._ordered_inputs(unit)
        inputs, slopes = (inputs - self._start) / self._range, slopes / self._range
        if self._choices:
            labels = self.labels(unit).T
            chosen = [table[:, label] for table, label in zip(self._choices.values(), labels, strict=True)]
            inputs = np.concatenate([inputs, *chosen], axis=2)
        return inputs, slopes

    def labels(self, unit: Floats) -> Ints:
        """The index of each choice."""
        counts = self.space.counts[self.space.unordered]
        return np.clip(unit[:, self.space.unordered] * counts, 0, counts - 1).astype(np.int64)

    def unit_at(self, inputs: Floats, frame: int) -> Floats:
        """The ordered variables that have these inputs."""
        values = inputs * self._range[frame] + self._start[frame]
        values = np.where(self._logged[frame], np.exp(values) - self._offset, values)
        for column, listed in self._lists.items():
            values[:, column] = np.interp(values[:, column], listed, np.arange(len(listed)))
        np.log(values, out=values, where=self._is_log)
        unit: Floats = (values - self._base) / self._rate
        return unit

    def _ordered_inputs(self, unit: Floats) -> tuple[Floats, Floats]:
        values = self._base + self._rate * (unit[:, self.ordered] if self.space.unordered.any() else unit)
        slopes = self._rate
        if self._lists or self._is_log.any():
            np.exp(values, out=values, where=self._is_log)
            slopes = np.where(self._is_log, values, 1.0) * self._rate
        for column, listed in self._lists.items():
            below = np.clip(values[:, column], 0, len(listed) - 2).astype(int)
            rise = listed[below + 1] - listed[below]
            values[:, column] = listed[below] + rise * (values[:, column] - below)
            slopes[:, column] *= rise
        positive = np.maximum(values + self._offset, self._floor)
        return np.where(self._in_logs, np.log(positive), values), np.where(self._in_logs, slopes / positive, slopes)

    def _choice_inputs(self, column: int) -> Floats:
        """Of shape (frames, labels, inputs)."""
        labels = np.eye(int(self.space.counts[column]))
        plain = self.space.properties.get(column, labels[:, :0])
        logged = np.log(plain, out=plain.copy(), where=(plain > 0).all(axis=0))
        frames = np.array([logged if frame == LOGARITHMS else plain for frame in range(len(self._logged))])
        frames -= frames.min(axis=1, keepdims=True)
        frames /= np.maximum(frames.max(axis=1, keepdims=True), np.finfo(float).tiny)
        return np.concatenate([np.tile(labels, (len(frames), 1, 1)), frames], axis=2)

    def _choice_weights(self, column: int) -> Floats:
        labels, inputs = self._choices[column].shape[1:]
        return np.where(np.arange(inputs) < labels, LABEL_BESIDE_PROPERTIES if inputs > labels else 0.7, 1.0)
