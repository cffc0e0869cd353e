"""A few invented rows in the layout of each agency download."""

from tests.support.ingestion import OWN, delaware_deaths, vsrr, wonder

FIND_TREATMENT = "    name1,street1,city,state,zip,county,phone,type_facility,omb\n"
BY_COUNTY = ("Residence County", "Residence County Code", "Year", "Year Code", "Deaths", "Population")
BY_MONTH = ("Residence State", "Residence State Code", "Month", "Month Code", "Deaths")
_NSDUH = "Order,State,12 or Older  Estimate,12 or Older  95% CI (Lower),12 or Older  95% CI (Upper)\n"

LAYOUTS = OWN | {
    "allocation": "fips,county,existing_facilities,new_facilities,budget_q0,budget_q1\n10001,Kent,3,2,500,600.5\n",
    "wonder by state": delaware_deaths({2020: 400, 2021: "Suppressed"}),
    "wonder by county": wonder(
        [("Kent County, DE", 10001, 2021, 2021, 70, 181000), ("Sussex County, DE", 10005, 2021, 2021, 90, 237000)],
        columns=BY_COUNTY,
        hidden=True,
    ),
    "wonder by month": wonder([("Delaware", 10, "Jan., 2023 (provisional)", "2023/01", 40)], columns=BY_MONTH),
    "vsrr": vsrr([("DE", 2020, "December", "1,400"), ("DE", 2020, "June", 390), ("US", 2020, "December", 9000)]),
    "vsrr from the API": vsrr(
        [("DE", 2020, "December", 420)], header=("state", "year", "month", "indicator", "data_value")
    ),
    "svi 2018": (
        "ST,STATE,ST_ABBR,COUNTY,FIPS,E_TOTPOP,E_POV,RPL_THEMES\n"
        "10,DELAWARE,DE,Kent,10001,175000,1,0.7\n10,DELAWARE,DE,Sussex,10005,220000,-999,-999.0\n"
    ),
    "svi 2020": "ST_ABBR,STCNTY,COUNTY,FIPS,E_POV150,RPL_THEMES\nDE,10001,Kent,10001,1,0.71\n",
    "svi 2022": (
        "ST_ABBR,STCNTY,COUNTY,FIPS,E_POV150,RPL_THEMES\nDE,10001,Kent County,10001,1,0.72\n"
        "DE,10003,New Castle County,10003,1,0.5\nDE,10005,Sussex County,10005,1,0.3\n"
    ),
    "dispensing": (
        "YEAR,STATE_ABBREV,COUNTY_NAME,STATE_COUNTY_FIP_U,opioid_dispensing_rate,"
        "Opioid Dispensing Rate (per 100 persons)\n2019,DE,Kent County,10001,55.5,>49.8\n"
        "2020,DE,Kent County,10001,50,>49.8\n2020,DE,Sussex County,10005,Data unavailable,Data unavailable\n"
    ),
    "older dispensing": "County,State,County FIPS Code,Opioid Dispensing Rate per 100\nKent,DE,10001,70.5\n",
    "state dispensing": "YEAR,STATE_NAME,STATE_ABBREV,opioid_dispensing_rate\n2020,Delaware,DE,45.5\n",
    "findtreatment": FIND_TREATMENT
    + (
        "Example Care,12 North Main Street,Dover,DE,19901,Kent,302-555-0101,SU,1\n"
        "Example Care LLC,12 N. Main St.,Dover,DE,19901,,(302) 555-0101,OTP,1\n"
        "Example Care LLC,40 Bay Road,Lewes,DE,19958-1234,,(302) 555-0101,OTP,1\n"
        "Counselling Only,7 Elm Street,Dover,DE,19901,Kent,302-555-0102,SU,\n"
        "A Practitioner,9 Oak Street,Dover,no state,19901,Kent,302-555-0103,BUPREN,1\n"
    ),
    "otp directory": (
        "<div><table><tr><th>Program Name</th><th>Street</th><th>City</th><th>State</th><th>Zipcode</th></tr>\n"
        "<tr><td>Example Care</td><td>12 Main St</td><td>Dover</td><td>DE</td><td>19901</td></tr>\n"
        "<tr><td>Sample Clinic</td><td>3 Pine St</td><td>Wilmington</td><td>DE</td><td>19801</td></tr></table></div>"
    ),
    "estimates": (
        "SUMLEV,STATE,COUNTY,STNAME,CTYNAME,POPESTIMATE2020,POPESTIMATE2021\n"
        "040,10,000,Delaware,Delaware,991000,1004000\n050,10,001,Delaware,Kent County,182000,184000\n"
        "050,10,003,Delaware,New Castle County,571000,572000\n050,10,005,Delaware,Sussex County,238000,248000\n"
    ),
    "old adjacency": (
        '"Kent County, DE"\t10001\t"Kent County, DE"\t10001\n\t\t"Sussex County, DE"\t10005\n'
        '\t10003\t"Sussex County, DE"\t10005\n'
    ),
    "adjacency": "County Name|County GEOID|Neighbor Name|Neighbor GEOID\nKent, DE|10001|Sussex, DE|10005\n",
    "gazetteer": "USPS\tGEOID\tNAME\tINTPTLAT\tINTPTLONG   \nDE\t10001\tKent County\t39.1\t-75.5   \n",
    "centres": (
        "STATEFP,COUNTYFP,COUNAME,STNAME,POPULATION,LATITUDE,LONGITUDE\n10,001,Kent,Delaware,181000,+39.15,-075.55\n"
    ),
    "nsduh counts": (
        '"Table 9. Heroin Use in the Past Year: Estimated Numbers (in Thousands), Based on 2020 and 2021 NSDUHs"\n'
        f'{_NSDUH}1,Total U.S.,"1,000",900,"1,100"\n2,South,300,250,350\n3,Delaware,5,3,8\n4,Arizona,0,0,1\n'
    ),
    "nsduh percentages": (
        '"Table 27. Opioid Use Disorder in the Past Year: Annual Average Percentages, 2020 and 2021 NSDUHs"\n'
        f"{_NSDUH}3,Delaware,2.00%,1.50%,2.60%\n"
    ),
}
