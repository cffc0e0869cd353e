"""Where data is fetched from, and how patiently; read from EPIPLAN_FETCH_* environment variables."""

from pydantic import Field
from pydantic_settings import SettingsConfigDict

from epiplan.runtime.settings import EnvironmentSettings

PREFIX = "EPIPLAN_FETCH_"


class FetchSettings(EnvironmentSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX)

    vsrr_state_url: str = "https://data.cdc.gov/api/views/xkb8-kh2a/rows.csv?accessType=DOWNLOAD"
    vsrr_county_url: str = "https://data.cdc.gov/api/views/gb4e-yj24/rows.csv?accessType=DOWNLOAD"
    population_url: str = (
        "https://www2.census.gov/programs-surveys/popest/datasets/2020-2025/counties/totals/co-est2025-alldata.csv"
    )
    tracts_url: str = "https://www2.census.gov/geo/docs/reference/cenpop2020/tract/CenPop2020_Mean_TR.txt"
    svi_url: str = "https://svi.cdc.gov/Documents/Data/2022/csv/states_counties/SVI_2022_US_county.csv"
    #: CMS's catalogue if it ends in .json, or else the table itself.
    clinics_url: str = "https://data.cms.gov/data.json"
    opioid_study_url: str = (
        "https://github.com/joyceluo1/mip_opioid/archive/a2f76310331f2fb0912cbcf294667d90b11cd9bc.tar.gz"
    )

    attempts: int = Field(default=4, ge=1, le=10)
    first_wait_seconds: float = Field(default=1, ge=0, le=60, description="doubles with each attempt")
    longest_wait_seconds: float = Field(default=300, ge=0, le=86_400, description="a longer Retry-After fails")
    timeout_seconds: float = Field(default=60, gt=0, le=3600, description="of silence from a server")
