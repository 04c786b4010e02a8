"""Rating profiles."""

from typing import Any

from fmea_graph.api.base import Handle, T
from fmea_graph.api.methods_base import FilePath, Studying
from fmea_graph.services.naming import find_or_add_project, find_project


class Profiles(Studying[T]):
    def profile(self) -> dict[str, Any]:
        """The project's rating profile, with the keys of its TOML file."""
        from fmea_graph.model.profile_toml import profile_settings

        with self._study() as study:
            return profile_settings(study.profile)


class SettingProfiles(Handle[T]):
    def profiles(self) -> T:
        """The built-in rating profiles."""
        from fmea_graph.services.methods.profiles import built_in_table

        return self._tabulate(built_in_table())

    def profile(self, source: FilePath) -> dict[str, Any]:
        """A built-in profile by its name, or a TOML file, checked and with its base filled in."""
        from fmea_graph.model.profile_toml import profile_settings
        from fmea_graph.services.methods.profiles import load_profile

        return profile_settings(load_profile(source))

    def set_profile(
        self,
        source: FilePath,
        project: str | None = None,
        *,
        why: str | None = None,
        based_on: int | None = None,
    ) -> str:
        """Stores a built-in profile or a TOML file with a project, and says what it did.

        A project that does not exist is made, so that its first import is read on these scales.
        """
        from fmea_graph.services.methods.profiles import load_profile, set_profile

        profile, named = load_profile(source), project is not None
        with self._db.change("profile", why=why, based_on=based_on, may_be_first=named) as draft:
            found = (
                find_project(draft, None)
                if project is None
                else find_or_add_project(draft, project)
            )
            set_profile(draft, found, profile)
        return draft.summary
