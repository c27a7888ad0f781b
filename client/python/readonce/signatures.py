"""A typed method for each model. Written by update-descriptors."""

import abc
from typing import Any, Iterable, Mapping, Optional, Sequence, Union

from numpy.random import Generator

from .stream import SampleStream

Numbers = Union[float, Iterable[float], str]
Part = Mapping[str, Any]


class Models(abc.ABC):
    @abc.abstractmethod
    def sample(self, model: str, n: Optional[int] = 1,
               **parameters: Any) -> SampleStream:
        ...

    def strauss(
        self, n: Optional[int] = 1, *,
        beta: Optional[float] = None,
        gamma: float,
        radius: float,
        window: Optional[Numbers] = None,
        method: Optional[str] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Points that repel within a radius.

        Law: beta^points * gamma^(pairs closer than radius)

        Args:
            beta: Intensity before repulsion; required without points.
            gamma: Factor for each close pair, up to 1.
            radius: Distance below which a pair is close.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            method: The method (default: the cheapest).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "strauss", n, beta=beta, gamma=gamma, radius=radius, window=window,
            method=method, periodic=periodic, polygon=polygon,
            intensity=intensity, expand=expand, points=points, origin=origin,
            given=given, covariates=covariates, seed=seed, **options)

    def hardcore(
        self, n: Optional[int] = 1, *,
        beta: Optional[float] = None,
        radius: float,
        window: Optional[Numbers] = None,
        method: Optional[str] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        per_feature: Optional[bool] = None,
        strata: Optional[str] = None,
        counts: Any = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Points that keep a least distance.

        Law: beta^points, with no pair closer than radius

        Args:
            beta: Intensity before exclusion; required without points.
            radius: Least distance between points.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            method: The method (default: the cheapest).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            per_feature: Put points in each of the polygon's features.
            strata: Put points in each group of features that share this
                attribute.
            counts: In place of --points, a count for each stratum or feature.
                An array, or a pandas object, read by its labels.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "hardcore", n, beta=beta, radius=radius, window=window,
            method=method, periodic=periodic, polygon=polygon,
            intensity=intensity, expand=expand, points=points, origin=origin,
            given=given, covariates=covariates, per_feature=per_feature,
            strata=strata, counts=counts, seed=seed, **options)

    def ising(
        self, n: Optional[int] = 1, *,
        grid: Optional[Numbers] = None,
        periodic: Optional[Union[bool, Sequence[bool]]] = None,
        lattice: Optional[str] = None,
        beta: Optional[float] = None,
        field: Optional[float] = None,
        method: Optional[str] = None,
        graph: Any = None,
        numbering: Optional[Union[int, str]] = None,
        merge_directions: Optional[bool] = None,
        edge_columns: Optional[str] = None,
        edge_weight: Optional[str] = None,
        weights: Any = None,
        thresholds: Any = None,
        responses: Optional[Numbers] = None,
        clamp: Optional[Mapping[Any, int]] = None,
        delta: Optional[Union[Numbers, Mapping[Any, float]]] = None,
        scores: Optional[Numbers] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Spins on a grid, a graph or a weighted network.

        Law: exp(beta (sum over pairs of J s s' + sum of (field + threshold) s
        - sum of delta s^2))

        Args:
            grid: Rows and columns, or layers too: 64x64, 8x8x8.
            periodic: Join opposite edges of the grid, or with a 0 or 1 for
                each side only some.
            lattice: How a 2-D grid's sites are joined (default square):
                square, triangular, honeycomb.
            beta: Inverse temperature, of either sign; default 1 with weights.
            field: External field (default 0).
            method: The method (default: the cheapest): heat-bath, random-
                cluster, elimination.
            graph: A graph of networkx, igraph or libpysal, a matrix, a data
                frame, or rows of (u, v[, weight]).
            numbering: Whether the graph's vertex numbers count from 0 or 1, or
                are codes: 0, 1, names.
            merge_directions: Take u v and v u as one edge.
            edge_columns: The graph's columns, by name or from 1:
                FROM,TO[,WEIGHT].
            edge_weight: The edges' attribute that holds their weights, or none
                (default weight).
            weights: Symmetric matrix of J, in place of a grid or graph. An
                array, or a pandas object, read by its labels.
            thresholds: A field for each node, or a row with a term for each
                response. An array, or a pandas object, read by its labels.
            responses: The values of a spin: 0,1 or -1,0,1 (default -1,1).
            clamp: A dict from a node to its value.
            delta: Blume and Capel's cost of s^2: one for all nodes, or one for
                each (default 0).
            scores: Rising numbers that the law has for s, one for each
                response from the lowest (default: the responses).
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "ising", n, grid=grid, periodic=periodic, lattice=lattice,
            beta=beta, field=field, method=method, graph=graph,
            numbering=numbering, merge_directions=merge_directions,
            edge_columns=edge_columns, edge_weight=edge_weight,
            weights=weights, thresholds=thresholds, responses=responses,
            clamp=clamp, delta=delta, scores=scores, seed=seed, **options)

    def strauss_hard(
        self, n: Optional[int] = 1, *,
        beta: Optional[float] = None,
        gamma: float,
        radius: float,
        hard_radius: float,
        window: Optional[Numbers] = None,
        method: Optional[str] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Points with a hard core that repel beyond it.

        Law: beta^points * gamma^(pairs closer than radius), none closer than
        hard-radius

        Args:
            beta: Intensity before repulsion; required without points.
            gamma: Factor for each close pair, up to 1.
            radius: Distance below which a pair is close.
            hard_radius: Least distance between points, up to radius.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            method: The method (default: the cheapest).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "strauss_hard", n, beta=beta, gamma=gamma, radius=radius,
            hard_radius=hard_radius, window=window, method=method,
            periodic=periodic, polygon=polygon, intensity=intensity,
            expand=expand, points=points, origin=origin, given=given,
            covariates=covariates, seed=seed, **options)

    def diggle_gratton(
        self, n: Optional[int] = 1, *,
        beta: Optional[float] = None,
        delta: float,
        rho: float,
        kappa: float,
        window: Optional[Numbers] = None,
        method: Optional[str] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Points whose repulsion fades as a power of distance.

        Law: beta^points * product over pairs of: 0 below delta, then ((d -
        delta)/(rho - delta))^kappa below rho

        Args:
            beta: Intensity before repulsion; required without points.
            delta: Least distance between points, up to rho.
            rho: Range of the interaction.
            kappa: Strength of the interaction.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            method: The method (default: the cheapest).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "diggle_gratton", n, beta=beta, delta=delta, rho=rho, kappa=kappa,
            window=window, method=method, periodic=periodic, polygon=polygon,
            intensity=intensity, expand=expand, points=points, origin=origin,
            given=given, covariates=covariates, seed=seed, **options)

    def dgs(
        self, n: Optional[int] = 1, *,
        beta: Optional[float] = None,
        rho: float,
        window: Optional[Numbers] = None,
        method: Optional[str] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Points with the smooth repulsion of Diggle, Gates and Stibbard.

        Law: beta^points * product over pairs closer than rho of sin^2(pi d /
        (2 rho))

        Args:
            beta: Intensity before repulsion; required without points.
            rho: Range of the interaction.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            method: The method (default: the cheapest).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "dgs", n, beta=beta, rho=rho, window=window, method=method,
            periodic=periodic, polygon=polygon, intensity=intensity,
            expand=expand, points=points, origin=origin, given=given,
            covariates=covariates, seed=seed, **options)

    def penttinen(
        self, n: Optional[int] = 1, *,
        beta: Optional[float] = None,
        gamma: float,
        radius: float,
        window: Optional[Numbers] = None,
        method: Optional[str] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Points that repel by the overlap of their discs.

        Law: beta^points * product over pairs of gamma^(share of a disc that
        both cover)

        Args:
            beta: Intensity before repulsion; required without points.
            gamma: Factor for two discs that coincide.
            radius: Radius of the discs.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            method: The method (default: the cheapest).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "penttinen", n, beta=beta, gamma=gamma, radius=radius,
            window=window, method=method, periodic=periodic, polygon=polygon,
            intensity=intensity, expand=expand, points=points, origin=origin,
            given=given, covariates=covariates, seed=seed, **options)

    def area_interaction(
        self, n: Optional[int] = 1, *,
        beta: Optional[float] = None,
        eta: float,
        radius: float,
        window: Optional[Numbers] = None,
        method: Optional[str] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Clustered or regular points, by the area that their discs cover.

        Law: beta^n * eta^(n - area of the union of the discs / (pi radius^2))

        Args:
            beta: Intensity of lone points; required without points.
            eta: Above 1 for clusters, below 1 for regularity.
            radius: Radius of the discs.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            method: The method (default: the cheapest; stitch needs eta up to
                1).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "area_interaction", n, beta=beta, eta=eta, radius=radius,
            window=window, method=method, periodic=periodic, polygon=polygon,
            intensity=intensity, expand=expand, points=points, origin=origin,
            given=given, covariates=covariates, seed=seed, **options)

    def widom_rowlinson(
        self, n: Optional[int] = 1, *,
        beta: Optional[float] = None,
        radius: float,
        window: Optional[Numbers] = None,
        method: Optional[str] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Points of two marks that keep apart.

        Law: beta^points, with no unlike marks closer than radius

        Args:
            beta: Intensity of each mark before exclusion; required without
                points.
            radius: Least distance between unlike marks.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            method: The method (default: the cheapest).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "widom_rowlinson", n, beta=beta, radius=radius, window=window,
            method=method, periodic=periodic, polygon=polygon,
            intensity=intensity, expand=expand, points=points, origin=origin,
            given=given, covariates=covariates, seed=seed, **options)

    def potts(
        self, n: Optional[int] = 1, *,
        grid: Optional[Numbers] = None,
        periodic: Optional[Union[bool, Sequence[bool]]] = None,
        lattice: Optional[str] = None,
        graph: Any = None,
        numbering: Optional[Union[int, str]] = None,
        merge_directions: Optional[bool] = None,
        edge_columns: Optional[str] = None,
        edge_weight: Optional[str] = None,
        colors: Optional[int] = None,
        beta: float,
        method: Optional[str] = None,
        fields: Any = None,
        clamp: Optional[Mapping[Any, int]] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Colours on a grid or a graph.

        Law: exp(beta * total weight of the edges whose ends agree + sum of
        fields[site, colour])

        Args:
            grid: Rows and columns, or layers too: 64x64, 8x8x8.
            periodic: Join opposite edges of the grid, or with a 0 or 1 for
                each side only some.
            lattice: How a 2-D grid's sites are joined (default square):
                square, triangular, honeycomb.
            graph: A graph of networkx, igraph or libpysal, a matrix, a data
                frame, or rows of (u, v[, weight]).
            numbering: Whether the graph's vertex numbers count from 0 or 1, or
                are codes: 0, 1, names.
            merge_directions: Take u v and v u as one edge.
            edge_columns: The graph's columns, by name or from 1:
                FROM,TO[,WEIGHT].
            edge_weight: The edges' attribute that holds their weights, or none
                (default weight).
            colors: How many colours; required without fields.
            beta: Inverse temperature, of either sign; -inf gives proper
                colourings.
            method: The method (default: the cheapest): random-cluster, heat-
                bath, elimination.
            fields: A row for each site and a column for each colour, where
                -inf forbids it; not scaled by beta. An array, or a pandas
                object, read by its labels.
            clamp: A dict from a node to its value.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "potts", n, grid=grid, periodic=periodic, lattice=lattice,
            graph=graph, numbering=numbering,
            merge_directions=merge_directions, edge_columns=edge_columns,
            edge_weight=edge_weight, colors=colors, beta=beta, method=method,
            fields=fields, clamp=clamp, seed=seed, **options)

    def random_cluster(
        self, n: Optional[int] = 1, *,
        grid: Optional[Numbers] = None,
        periodic: Optional[Union[bool, Sequence[bool]]] = None,
        lattice: Optional[str] = None,
        graph: Any = None,
        numbering: Optional[Union[int, str]] = None,
        merge_directions: Optional[bool] = None,
        edge_columns: Optional[str] = None,
        edge_weight: Optional[str] = None,
        p: float,
        q: float,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Open and closed edges, after Fortuin and Kasteleyn.

        Law: p^open * (1 - p)^closed * q^clusters; an edge of weight w has 1 -
        (1 - p)^w for p

        Args:
            grid: Rows and columns, or layers too: 64x64, 8x8x8.
            periodic: Join opposite edges of the grid, or with a 0 or 1 for
                each side only some.
            lattice: How a 2-D grid's sites are joined (default square):
                square, triangular, honeycomb.
            graph: A graph of networkx, igraph or libpysal, a matrix, a data
                frame, or rows of (u, v[, weight]).
            numbering: Whether the graph's vertex numbers count from 0 or 1, or
                are codes: 0, 1, names.
            merge_directions: Take u v and v u as one edge.
            edge_columns: The graph's columns, by name or from 1:
                FROM,TO[,WEIGHT].
            edge_weight: The edges' attribute that holds their weights, or none
                (default weight).
            p: Edge parameter.
            q: Weight of a cluster.
            method: The chain: random-cluster.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "random_cluster", n, grid=grid, periodic=periodic, lattice=lattice,
            graph=graph, numbering=numbering,
            merge_directions=merge_directions, edge_columns=edge_columns,
            edge_weight=edge_weight, p=p, q=q, method=method, seed=seed,
            **options)

    def lattice_gas(
        self, n: Optional[int] = 1, *,
        grid: Optional[Numbers] = None,
        periodic: Optional[Union[bool, Sequence[bool]]] = None,
        lattice: Optional[str] = None,
        graph: Any = None,
        numbering: Optional[Union[int, str]] = None,
        merge_directions: Optional[bool] = None,
        edge_columns: Optional[str] = None,
        edge_weight: Optional[str] = None,
        fugacity: float,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Independent sets of a grid or a graph.

        Law: fugacity^(occupied sites), with no two adjacent

        Args:
            grid: Rows and columns, or layers too: 64x64, 8x8x8.
            periodic: Join opposite edges of the grid, or with a 0 or 1 for
                each side only some.
            lattice: How a 2-D grid's sites are joined (default square):
                square, triangular, honeycomb.
            graph: A graph of networkx, igraph or libpysal, a matrix, a data
                frame, or rows of (u, v[, weight]).
            numbering: Whether the graph's vertex numbers count from 0 or 1, or
                are codes: 0, 1, names.
            merge_directions: Take u v and v u as one edge.
            edge_columns: The graph's columns, by name or from 1:
                FROM,TO[,WEIGHT].
            edge_weight: The edges' attribute that holds their weights, or none
                (default weight).
            fugacity: Weight of an occupied site.
            method: The method (default: the cheapest): heat-bath, elimination.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "lattice_gas", n, grid=grid, periodic=periodic, lattice=lattice,
            graph=graph, numbering=numbering,
            merge_directions=merge_directions, edge_columns=edge_columns,
            edge_weight=edge_weight, fugacity=fugacity, method=method,
            seed=seed, **options)

    def spanning_tree(
        self, n: Optional[int] = 1, *,
        grid: Optional[Numbers] = None,
        periodic: Optional[Union[bool, Sequence[bool]]] = None,
        lattice: Optional[str] = None,
        graph: Any = None,
        numbering: Optional[Union[int, str]] = None,
        merge_directions: Optional[bool] = None,
        edge_columns: Optional[str] = None,
        edge_weight: Optional[str] = None,
        directed: Optional[bool] = None,
        root: Optional[Union[int, str]] = None,
        method: Optional[str] = None,
        root_name: Optional[str] = None,
        forest: Optional[bool] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Spanning trees, as each vertex's parent.

        Law: the product of the weights of its edges

        Args:
            grid: Rows and columns, or layers too: 64x64, 8x8x8.
            periodic: Join opposite edges of the grid, or with a 0 or 1 for
                each side only some.
            lattice: How a 2-D grid's sites are joined (default square):
                square, triangular, honeycomb.
            graph: A graph of networkx, igraph or libpysal, a matrix, a data
                frame, or rows of (u, v[, weight]).
            numbering: Whether the graph's vertex numbers count from 0 or 1, or
                are codes: 0, 1, names.
            merge_directions: Take u v and v u as one edge.
            edge_columns: The graph's columns, by name or from 1:
                FROM,TO[,WEIGHT].
            edge_weight: The edges' attribute that holds their weights, or none
                (default weight).
            directed: Each edge u v makes v a possible parent of u.
            root: The root, by name or from 0 (default: vertex 0, or random if
                directed).
            method: The method (default: the cheapest): loop-erased, aldous-
                broder, direct.
            root_name: The root's name, even if that is a number.
            forest: Give each connected part of the graph a tree of its own.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "spanning_tree", n, grid=grid, periodic=periodic, lattice=lattice,
            graph=graph, numbering=numbering,
            merge_directions=merge_directions, edge_columns=edge_columns,
            edge_weight=edge_weight, directed=directed, root=root,
            method=method, root_name=root_name, forest=forest, seed=seed,
            **options)

    def autonormal(
        self, n: Optional[int] = 1, *,
        grid: Optional[Numbers] = None,
        periodic: Optional[Union[bool, Sequence[bool]]] = None,
        lattice: Optional[str] = None,
        graph: Any = None,
        numbering: Optional[Union[int, str]] = None,
        merge_directions: Optional[bool] = None,
        edge_columns: Optional[str] = None,
        edge_weight: Optional[str] = None,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """The Gaussian free field on a grid or a graph.

        Law: exp(-sum over edges of weight (x - x')^2 / 2), with vertex 0 held
        at 0

        Args:
            grid: Rows and columns, or layers too: 64x64, 8x8x8.
            periodic: Join opposite edges of the grid, or with a 0 or 1 for
                each side only some.
            lattice: How a 2-D grid's sites are joined (default square):
                square, triangular, honeycomb.
            graph: A graph of networkx, igraph or libpysal, a matrix, a data
                frame, or rows of (u, v[, weight]).
            numbering: Whether the graph's vertex numbers count from 0 or 1, or
                are codes: 0, 1, names.
            merge_directions: Take u v and v u as one edge.
            edge_columns: The graph's columns, by name or from 1:
                FROM,TO[,WEIGHT].
            edge_weight: The edges' attribute that holds their weights, or none
                (default weight).
            method: The method (default: the cheapest): gibbs, direct.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "autonormal", n, grid=grid, periodic=periodic, lattice=lattice,
            graph=graph, numbering=numbering,
            merge_directions=merge_directions, edge_columns=edge_columns,
            edge_weight=edge_weight, method=method, seed=seed, **options)

    def autogamma(
        self, n: Optional[int] = 1, *,
        grid: Optional[Numbers] = None,
        periodic: Optional[Union[bool, Sequence[bool]]] = None,
        lattice: Optional[str] = None,
        graph: Any = None,
        numbering: Optional[Union[int, str]] = None,
        merge_directions: Optional[bool] = None,
        edge_columns: Optional[str] = None,
        edge_weight: Optional[str] = None,
        shapes: Union[Numbers, Mapping[Any, float]],
        rates: Union[Numbers, Mapping[Any, float]],
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Positive reals with gamma conditionals.

        Law: product of x^(shape - 1) exp(-rate x), times exp(-sum over edges
        of weight x x')

        Args:
            grid: Rows and columns, or layers too: 64x64, 8x8x8.
            periodic: Join opposite edges of the grid, or with a 0 or 1 for
                each side only some.
            lattice: How a 2-D grid's sites are joined (default square):
                square, triangular, honeycomb.
            graph: A graph of networkx, igraph or libpysal, a matrix, a data
                frame, or rows of (u, v[, weight]).
            numbering: Whether the graph's vertex numbers count from 0 or 1, or
                are codes: 0, 1, names.
            merge_directions: Take u v and v u as one edge.
            edge_columns: The graph's columns, by name or from 1:
                FROM,TO[,WEIGHT].
            edge_weight: The edges' attribute that holds their weights, or none
                (default weight).
            shapes: One for each vertex, or one for all.
            rates: One for each vertex, or one for all.
            method: The chain: gibbs.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "autogamma", n, grid=grid, periodic=periodic, lattice=lattice,
            graph=graph, numbering=numbering,
            merge_directions=merge_directions, edge_columns=edge_columns,
            edge_weight=edge_weight, shapes=shapes, rates=rates, method=method,
            seed=seed, **options)

    def permutation(
        self, n: Optional[int] = 1, *,
        size: int,
        q: Optional[float] = None,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Permutations, uniform or with Mallows's weight.

        Law: q^inversions

        Args:
            size: How many items.
            q: Weight of an inversion (default 1).
            method: The method (default: the cheapest): sort-or-reverse,
                direct.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "permutation", n, size=size, q=q, method=method, seed=seed,
            **options)

    def lozenge(
        self, n: Optional[int] = 1, *,
        sides: Numbers,
        q: Optional[float] = None,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Lozenge tilings of a hexagon, as stacks of cubes in a box.

        Law: q^cubes

        Args:
            sides: The box: AxBxC.
            q: Weight of a cube (default 1).
            method: The chain: glauber.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "lozenge", n, sides=sides, q=q, method=method, seed=seed,
            **options)

    def alternating_sign(
        self, n: Optional[int] = 1, *,
        size: int,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Alternating-sign matrices.

        Law: uniform

        Args:
            size: Rows and columns.
            method: The chain: glauber.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "alternating_sign", n, size=size, method=method, seed=seed,
            **options)

    def markov(
        self, n: Optional[int] = 1, *,
        matrix: Any,
        method: Optional[str] = None,
        entries: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """The stationary law of your own Markov chain.

        Law: the stationary law of a matrix of transition probabilities, counts
        or rates

        Args:
            matrix: Transition matrix. An array, or a pandas object, read by
                its labels.
            method: The method (default: the cheapest): coalescing-walks,
                direct.
            entries: What the matrix holds (default probabilities):
                probabilities, counts, rates.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "markov", n, matrix=matrix, method=method, entries=entries,
            seed=seed, **options)

    def dead_leaves(
        self, n: Optional[int] = 1, *,
        grid: Numbers,
        radius: float,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """The top leaf at each pixel, under discs that have fallen for ever.

        Law: discs with Poisson centres and times; leaves are numbered from the
        top

        Args:
            grid: Rows and columns, or layers too: 64x64, 8x8x8.
            radius: Radius of a leaf, in pixels.
            method: The chain: into-the-past.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "dead_leaves", n, grid=grid, radius=radius, method=method,
            seed=seed, **options)

    def multi_strauss(
        self, n: Optional[int] = 1, *,
        beta: Optional[Union[Numbers, Mapping[Any, float]]] = None,
        gammas: Any,
        radii: Any,
        hard_radii: Any = None,
        intensities: Any = None,
        window: Optional[Numbers] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Points of several types, with a Strauss interaction for each two
        types.

        Law: product of beta[type], times gammas[types] for each pair closer
        than radii[types], none closer than hard-radii[types]

        Args:
            beta: Intensity before interaction, for each type or for all;
                required without points.
            gammas: Symmetric matrix of factors by type, up to 1 unless one
                type's beta is 0; NA is no interaction. An array, or a pandas
                object, read by its labels.
            radii: Symmetric matrix of the distances below which a pair is
                close. An array, or a pandas object, read by its labels.
            hard_radii: Symmetric matrix of least distances. An array, or a
                pandas object, read by its labels.
            intensities: Factors on beta for each type, on one grid. A raster
                of xarray or rasterio, an array with the top row first, or a
                table of x, y and value.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            method: The method (default: the cheapest).
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "multi_strauss", n, beta=beta, gammas=gammas, radii=radii,
            hard_radii=hard_radii, intensities=intensities, window=window,
            periodic=periodic, polygon=polygon, intensity=intensity,
            expand=expand, points=points, origin=origin, given=given,
            covariates=covariates, method=method, seed=seed, **options)

    def pair_piece(
        self, n: Optional[int] = 1, *,
        beta: Optional[float] = None,
        steps: Numbers,
        factors: Numbers,
        window: Optional[Numbers] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Points whose repulsion is a step function of distance.

        Law: beta^points * product over pairs of: the first factor below the
        first step, then the second below the second, ...

        Args:
            beta: Intensity before repulsion; required without points.
            steps: Rising distances.
            factors: A factor up to 1 for the pairs below each step.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            method: The method (default: the cheapest).
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "pair_piece", n, beta=beta, steps=steps, factors=factors,
            window=window, periodic=periodic, polygon=polygon,
            intensity=intensity, expand=expand, points=points, origin=origin,
            given=given, covariates=covariates, method=method, seed=seed,
            **options)

    def fiksel(
        self, n: Optional[int] = 1, *,
        beta: Optional[float] = None,
        radius: float,
        hard_radius: float,
        kappa: float,
        a: float,
        window: Optional[Numbers] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Points with a hard core, and Fiksel's double exponential beyond it.

        Law: beta^points * product over pairs of: 0 below hard-radius, then
        exp(a exp(-kappa d)) below radius

        Args:
            beta: Intensity before repulsion; required without points.
            radius: Range of the interaction.
            hard_radius: Least distance between points, up to radius.
            kappa: Rate at which the repulsion fades with distance.
            a: Strength of the interaction, at most 0.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            method: The method (default: the cheapest).
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "fiksel", n, beta=beta, radius=radius, hard_radius=hard_radius,
            kappa=kappa, a=a, window=window, periodic=periodic,
            polygon=polygon, intensity=intensity, expand=expand, points=points,
            origin=origin, given=given, covariates=covariates, method=method,
            seed=seed, **options)

    def softcore(
        self, n: Optional[int] = 1, *,
        beta: Optional[float] = None,
        sigma: float,
        kappa: float,
        window: Optional[Numbers] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Points that repel at any distance, by an inverse power.

        Law: beta^points * product over pairs of exp(-(sigma / d)^(2 / kappa))

        Args:
            beta: Intensity before repulsion; required without points.
            sigma: The distance at which a pair's factor is 1/e.
            kappa: Softness, between 0 (a hard core) and 1.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            method: The method (default: the cheapest).
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "softcore", n, beta=beta, sigma=sigma, kappa=kappa, window=window,
            periodic=periodic, polygon=polygon, intensity=intensity,
            expand=expand, points=points, origin=origin, given=given,
            covariates=covariates, method=method, seed=seed, **options)

    def geyer(
        self, n: Optional[int] = 1, *,
        beta: Optional[float] = None,
        gamma: float,
        radius: float,
        saturation: float,
        window: Optional[Numbers] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Clustered or regular points, by Geyer's saturated count of
        neighbours.

        Law: beta^points * product over points of gamma^min(saturation,
        neighbours closer than radius)

        Args:
            beta: Intensity of lone points; required without points.
            gamma: Above 1 for clusters, below 1 for regularity.
            radius: Distance below which two points are neighbours.
            saturation: The most neighbours that count; it need not be whole.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            method: The method (default: the cheapest).
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "geyer", n, beta=beta, gamma=gamma, radius=radius,
            saturation=saturation, window=window, periodic=periodic,
            polygon=polygon, intensity=intensity, expand=expand, points=points,
            origin=origin, given=given, covariates=covariates, method=method,
            seed=seed, **options)

    def hybrid(
        self, n: Optional[int] = 1, *,
        beta: Optional[Union[Numbers, Mapping[Any, float]]] = None,
        intensities: Any = None,
        window: Optional[Numbers] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        method: Optional[str] = None,
        strauss: Optional[Union[Part, Sequence[Part]]] = None,
        hardcore: Optional[Union[Part, Sequence[Part]]] = None,
        strauss_hard: Optional[Union[Part, Sequence[Part]]] = None,
        diggle_gratton: Optional[Union[Part, Sequence[Part]]] = None,
        dgs: Optional[Union[Part, Sequence[Part]]] = None,
        penttinen: Optional[Union[Part, Sequence[Part]]] = None,
        area_interaction: Optional[Union[Part, Sequence[Part]]] = None,
        widom_rowlinson: Optional[Union[Part, Sequence[Part]]] = None,
        multi_strauss: Optional[Union[Part, Sequence[Part]]] = None,
        pair_piece: Optional[Union[Part, Sequence[Part]]] = None,
        fiksel: Optional[Union[Part, Sequence[Part]]] = None,
        softcore: Optional[Union[Part, Sequence[Part]]] = None,
        geyer: Optional[Union[Part, Sequence[Part]]] = None,
        triplets: Optional[Union[Part, Sequence[Part]]] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Points under several interactions at once.

        Law: beta^points * the product of the parts' other factors

        Args:
            beta: Intensity before interaction, for each type or for all;
                required without points.
            intensities: Factors on beta for each type, on one grid. A raster
                of xarray or rasterio, an array with the top row first, or a
                table of x, y and value.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            method: The method (default: the cheapest).
            strauss: A part: a dict of strauss's keywords, or a list of them.
            hardcore: A part: a dict of hardcore's keywords, or a list of them.
            strauss_hard: A part: a dict of strauss_hard's keywords, or a list
                of them.
            diggle_gratton: A part: a dict of diggle_gratton's keywords, or a
                list of them.
            dgs: A part: a dict of dgs's keywords, or a list of them.
            penttinen: A part: a dict of penttinen's keywords, or a list of
                them.
            area_interaction: A part: a dict of area_interaction's keywords, or
                a list of them.
            widom_rowlinson: A part: a dict of widom_rowlinson's keywords, or a
                list of them.
            multi_strauss: A part: a dict of multi_strauss's keywords, or a
                list of them.
            pair_piece: A part: a dict of pair_piece's keywords, or a list of
                them.
            fiksel: A part: a dict of fiksel's keywords, or a list of them.
            softcore: A part: a dict of softcore's keywords, or a list of them.
            geyer: A part: a dict of geyer's keywords, or a list of them.
            triplets: A part: a dict of triplets's keywords, or a list of them.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "hybrid", n, beta=beta, intensities=intensities, window=window,
            periodic=periodic, polygon=polygon, intensity=intensity,
            expand=expand, points=points, origin=origin, given=given,
            covariates=covariates, method=method, strauss=strauss,
            hardcore=hardcore, strauss_hard=strauss_hard,
            diggle_gratton=diggle_gratton, dgs=dgs, penttinen=penttinen,
            area_interaction=area_interaction, widom_rowlinson=widom_rowlinson,
            multi_strauss=multi_strauss, pair_piece=pair_piece, fiksel=fiksel,
            softcore=softcore, geyer=geyer, triplets=triplets, seed=seed,
            **options)

    def triplets(
        self, n: Optional[int] = 1, *,
        beta: Optional[float] = None,
        gamma: float,
        radius: float,
        window: Optional[Numbers] = None,
        periodic: Optional[bool] = None,
        polygon: Any = None,
        intensity: Any = None,
        expand: Optional[float] = None,
        points: Optional[int] = None,
        origin: Optional[Numbers] = None,
        given: Any = None,
        covariates: Any = None,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Points that avoid forming close triples.

        Law: beta^points * gamma^(triples whose points are all closer than
        radius to each other)

        Args:
            beta: Intensity before repulsion; required without points.
            gamma: Factor for each close triple.
            radius: Distance below which two points are close.
            window: Sides of the box: 4, 20x20 or 5x5x5 (default 1x1).
            periodic: Join opposite sides of the box.
            polygon: The window. A geometry, a GeoDataFrame, GeoJSON, or rings
                of (x, y).
            intensity: Factors on beta. A raster of xarray or rasterio, an
                array with the top row first, or a table of x, y and value.
            expand: Sample a window this much wider on each side, and clip.
            points: Condition on exactly this many points.
            origin: The low corner of the box (default 0,0).
            given: Fixed points that the sample interacts with. An array, or a
                pandas object, read by its labels.
            covariates: Rasters whose sums over the points are among the
                statistics. A raster of xarray or rasterio, an array with the
                top row first, or a table of x, y and value.
            method: The method (default: the cheapest).
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "triplets", n, beta=beta, gamma=gamma, radius=radius,
            window=window, periodic=periodic, polygon=polygon,
            intensity=intensity, expand=expand, points=points, origin=origin,
            given=given, covariates=covariates, method=method, seed=seed,
            **options)

    def factor_graph(
        self, n: Optional[int] = 1, *,
        uai: Any = None,
        evidence: Any = None,
        factors: Any = None,
        levels: Optional[Numbers] = None,
        clamp: Optional[Mapping[Any, int]] = None,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Any discrete variables, with a table of weights for each factor.

        Law: the product of one entry from each table, given the evidence

        Args:
            uai: The model. The name of a file in the UAI format.
            evidence: Observed levels. The name of a file in the UAI format.
            factors: Pairs of variables, by name or from 0, and an array with a
                side for each.
            levels: With factors, how many levels each variable has (default:
                by the tables' shapes, or 2).
            clamp: A dict from a node to its value.
            method: The method (default: the cheapest): elimination, heat-bath.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "factor_graph", n, uai=uai, evidence=evidence, factors=factors,
            levels=levels, clamp=clamp, method=method, seed=seed, **options)

    def domino(
        self, n: Optional[int] = 1, *,
        grid: Optional[Numbers] = None,
        aztec: Optional[int] = None,
        region: Any = None,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Domino tilings of a rectangle, an Aztec diamond or any region, as
        each cell's partner.

        Law: uniform

        Args:
            grid: A rectangle's rows and columns: 40x60.
            aztec: The order of an Aztec diamond.
            region: A table with 1 for each cell of the region, and else 0. An
                array, or a pandas object, read by its labels.
            method: The method (default: the cheapest): shuffling, glauber,
                elimination.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "domino", n, grid=grid, aztec=aztec, region=region, method=method,
            seed=seed, **options)

    def linear_extension(
        self, n: Optional[int] = 1, *,
        graph: Any,
        numbering: Optional[Union[int, str]] = None,
        merge_directions: Optional[bool] = None,
        edge_columns: Optional[str] = None,
        edge_weight: Optional[str] = None,
        method: Optional[str] = None,
        seed: Union[int, Generator, None] = None, **options: Any,
    ) -> SampleStream:
        """Orderings of a graph's vertices that respect a partial order.

        Law: uniform over the orderings in which each edge u v has u before v

        Args:
            graph: A graph of networkx, igraph or libpysal, a matrix, a data
                frame, or rows of (u, v[, weight]).
            numbering: Whether the graph's vertex numbers count from 0 or 1, or
                are codes: 0, 1, names.
            merge_directions: Take u v and v u as one edge.
            edge_columns: The graph's columns, by name or from 1:
                FROM,TO[,WEIGHT].
            edge_weight: The edges' attribute that holds their weights, or none
                (default weight).
            method: The method (default: the cheapest): ideals, swaps.
            n: How many samples, or None for an endless stream.
            seed: For samples that can be repeated, in place of hardware
                entropy.
            **options: Such as budget, lanes and project; see sample().
        """
        return self.sample(
            "linear_extension", n, graph=graph, numbering=numbering,
            merge_directions=merge_directions, edge_columns=edge_columns,
            edge_weight=edge_weight, method=method, seed=seed, **options)
