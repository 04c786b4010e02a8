"""Catalogues: publishing parts, using them in projects, and keeping the copies current."""

from typing import TYPE_CHECKING, Literal, Unpack

from fmea_graph.api.base import Handle, Names, ProjectHandle, T, listed_names
from fmea_graph.model.paths import ItemName

if TYPE_CHECKING:
    from fmea_graph.services.catalog.report import CatalogReport
    from fmea_graph.services.common.edit import EditOptions
    from fmea_graph.services.importing.report import ImportReport


class UsingCatalogs(ProjectHandle[T]):
    def catalog_publish(
        self,
        catalog: str,
        item: ItemName | None = None,
        *,
        name: str | None = None,
        lines: Names = (),
        prefer: Literal["catalog", "local"] | None = None,
        **how: Unpack["EditOptions"],
    ) -> "CatalogReport":
        """Makes an item, or the whole project, an entry of a catalogue, new or existing.

        `name` is the entry's, by default the item's. Publishing again updates the entry.
        Publishing a copy writes its changes to the entry; `lines` limits that to some lines.
        Where both sides changed a field, the catalogue's value is kept unless `prefer` is `local`.
        """
        from fmea_graph.services.catalog.publishing import publish

        return publish(
            self._db,
            how,
            self.name,
            catalog,
            item,
            name=name,
            lines=listed_names(lines),
            prefer=prefer,
        )

    def catalog_status(self, catalog: str | None = None) -> T:
        """What an update would do, with each figure before and after, and what is flagged.

        It is empty when all copies are current. For a catalogue, it covers all of its copies.
        """
        from fmea_graph.services.catalog.status import status

        return self._tabulate(status(self._db, self.name, catalog))

    def catalog_update(
        self,
        catalog: str | None = None,
        *,
        lines: Names = (),
        prefer: Literal["catalog", "local"] | None = None,
        removed: Literal["keep", "delete"] | None = None,
        **how: Unpack["EditOptions"],
    ) -> "CatalogReport":
        """Applies the catalogues' changes to the project's copies, field by field.

        Local changes are kept. `prefer` resolves fields that both sides changed, and `removed`
        decides on lines that the catalogue removed; without them, both are flagged. `lines` limits
        it to some lines; name a line that is not copied yet by its `catalog_line_id` in the status.
        """
        from fmea_graph.services.catalog.sync import Choices
        from fmea_graph.services.catalog.updating import update

        return update(
            self._db, how, self.name, catalog, listed_names(lines), Choices(prefer, removed)
        )

    def catalog_suggest(self, item: ItemName | None = None, *, top: int = 10) -> T:
        """Failure modes and causes that similar items have elsewhere, each with its source.

        `item` limits it to that item and those under it. `top` is the most for each item.
        """
        from fmea_graph.services.catalog.suggesting import suggest

        return self._tabulate(suggest(self._db, self.name, item, top))


class Catalogs(Handle[T]):
    def catalog_list(self, catalog: str | None = None) -> T:
        """The entries of all catalogues, or of one, with the projects that use each."""
        from fmea_graph.services.catalog.listing import list_entries

        return self._tabulate(list_entries(self._db, catalog))

    def catalog_search(self, text: str, catalog: str | None = None, *, top: int = 20) -> T:
        """The failures that are most like the text, despite wording and typos.

        The last word may be unfinished. `catalog` may name a project too.
        """
        from fmea_graph.services.catalog.searching import search

        return self._tabulate(search(self._db, text, catalog, top))

    def catalog_use(
        self,
        catalog: str,
        project: str | None = None,
        item: ItemName | None = None,
        *,
        parent: ItemName | None = None,
        name: str | None = None,
        lines: Names = (),
        **how: Unpack["EditOptions"],
    ) -> "CatalogReport":
        """Copies the entry `item`, or the whole catalogue, into a project, new or existing.

        The copy goes under the project's item `parent` and is called `name`, by default the
        entry's name. `lines` takes only those lines of the catalogue.
        """
        from fmea_graph.services.catalog.using import Wanted, use

        wanted = Wanted(item, listed_names(lines), parent, name)
        return use(self._db, how, catalog, project, wanted)

    def catalog_status(self, catalog: str | None = None) -> T:
        """`Project.catalog_status` for all projects at once."""
        from fmea_graph.services.catalog.status import status

        return self._tabulate(status(self._db, None, catalog))

    def catalog_starter(
        self, name: str = "starter", *, why: str | None = None, dry_run: bool = False
    ) -> "ImportReport":
        """Imports our model-written mechanical, electronic, software and process causes."""
        from fmea_graph.services.catalog.starter import load_starter

        return load_starter(self._db, name, why=why, dry_run=dry_run)
